/** Seeded mutations of valid input for each parser of ours. A parser may refuse input only with its own kind of error. */
import { readFileSync } from 'node:fs';
import { bodyParts, digitsOf, parseSipAddress, parseSipMessage, Sdp, SipSyntaxError } from 'signalbox';
import * as builtIn from 'signalbox/features';
import { Compiler } from '../../dsl/project.ts';
import { Plugins } from '../../runtime/engine/plugins.ts';
import { SeededRandom } from '../../runtime/host/virtual/seeded-random.ts';
import { MalformedDiameterError } from '../../runtime/protocols/diameter/codec/avps.ts';
import { describeDiameter } from '../../runtime/protocols/diameter/codec/describe.ts';
import { decodeMessage, encodeMessage } from '../../runtime/protocols/diameter/codec/message.ts';
import { withTag } from '../../runtime/protocols/sip/message/address.ts';
import { skimRequest } from '../../runtime/protocols/sip/message/skim.ts';
import { faultOf } from '../../runtime/protocols/sip/message/validate.ts';
import { parseVia, withSource } from '../../runtime/protocols/sip/message/via.ts';
import { describeRp } from '../../runtime/protocols/sms/describe.ts';
import { SmsFormatError } from '../../runtime/protocols/sms/octets.ts';
import { MalformedError } from '../../runtime/protocols/ss7/ber/reader.ts';
import { describeM3ua } from '../../runtime/protocols/ss7/describe.ts';
import { OPERATION_NAMES } from '../../runtime/protocols/ss7/operations/operations.ts';
import { encodeFooter, encodeHeader, encodeRecord } from '../../runtime/records/format.ts';
import { ForeignFileError, Scanner } from '../../runtime/records/scanner.ts';
import { HEADER, SMS_DEBIT } from '../runtime/protocols/diameter/samples.ts';
import { inSccp, openingOf } from '../runtime/protocols/ss7/damage.ts';
import { inM3ua } from '../runtime/protocols/ss7/network.ts';
import { DELIVER, SUBMIT } from '../runtime/protocols/ss7/samples.ts';
import { numbered } from '../runtime/records/fixtures.ts';
import { RawAgent, sdp } from '../support/raw-sip.ts';

const agent = new RawAgent('[::1]:5080');
const multipart = `--b\r\nContent-Type: application/sdp\r\n\r\n${sdp(4000)}\r\n--b\r\nContent-Type: text/plain\r\n\r\nhi\r\n--b--`;
const invite = agent.request(
  'INVITE',
  { Route: '"a,b" <sip:s.example;lr>, <sip:t>', 'Content-Type': 'multipart/mixed;boundary=b' },
  multipart,
);
const compiler = new Compiler(new Plugins([{ name: 'signalbox/features', exports: builtIn }]).catalogue);
const SERVICE_CENTRE = [7, 0x91, 0x44, 0x77, 0x00, 0x09, 0x90, 0x99];

export const PARSERS = {
  scripts: {
    samples: [readFileSync(new URL('../../scripts/relay/relay.featurescript', import.meta.url))],
    read: (bytes) => compiler.compile({ 'main.featurescript': bytes.toString() }),
  },
  SIP: {
    samples: [invite.bytes, agent.response(invite, 200, {}, sdp(5000)).bytes],
    refusal: SipSyntaxError,
    read(bytes) {
      const skimmed = skimRequest(bytes);
      const message = parseSipMessage(bytes);
      const [via = '', to = ''] = [message.first('Via'), message.get('To')];
      const derived = [
        skimmed,
        faultOf(message),
        parseVia(via),
        withSource(via, { wantsSourcePort: true }, { address: '::1', port: 1 }),
        parseSipAddress(to),
        withTag(to, 't'),
      ];
      return [derived, digitsOf(message.toUri), message.method, message.toBuffer(), bodyParts(message)];
    },
  },
  SDP: {
    samples: [Buffer.from(sdp(4000, 'a=sendonly', 'm=video 4002 RTP/AVP 96', 'a=curr:qos local none'))],
    read(bytes) {
      const description = Sdp.parse(bytes);
      return [
        description?.media.map((media) => [media.port, description.directionOf(media)]),
        description?.refusal().toBuffer(),
      ];
    },
  },
  Diameter: {
    samples: [encodeMessage(HEADER, SMS_DEBIT).bytes],
    refusal: MalformedDiameterError,
    read: (bytes) => describeDiameter(decodeMessage(bytes)),
  },
  'M3UA to MAP': {
    samples: OPERATION_NAMES.map((operation) => inM3ua(inSccp(openingOf(operation)))),
    refusal: MalformedError,
    read: describeM3ua,
  },
  RP: {
    samples: [
      Buffer.of(0, 1, 0, ...SERVICE_CENTRE, SUBMIT.length, ...SUBMIT),
      Buffer.of(1, 1, ...SERVICE_CENTRE, 0, DELIVER.length, ...DELIVER),
    ],
    refusal: SmsFormatError,
    read: describeRp,
  },
  'record files': {
    samples: [
      Buffer.concat([
        encodeHeader(1, 'east', 7),
        encodeRecord(2, numbered(1)),
        encodeRecord(3, numbered(2)),
        encodeFooter({ timeMs: 4, records: 2, recovered: false, tornBytes: 0 }),
      ]),
    ],
    refusal: ForeignFileError,
    read(bytes) {
      const scanner = new Scanner();
      return [...scanner.push(bytes), ...scanner.push()];
    },
  },
};

const AWKWARD_BYTES = [0, 0x7f, 0x80, 0x84, 0xff, ...Buffer.from('\n "<;{(\\')];

function mutate(bytes: Buffer, random: SeededRandom) {
  const at = random.integer(bytes.length + 1);
  const end = at + 1 + random.integer(16);
  const replace = (upTo, inserted) => Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(upTo)]);
  const kind = random.integer(1000);
  // A long run of one piece finds work that grows faster than the input does.
  if (kind === 0 && at < bytes.length)
    return replace(at, Buffer.alloc(60_000, bytes.subarray(at, at + 1 + random.integer(3))));
  if (kind < 400) return replace(at + 1, Buffer.of(random.integer(256)));
  if (kind < 700) return replace(at + 1, Buffer.of(AWKWARD_BYTES[random.integer(AWKWARD_BYTES.length)]));
  if (kind < 820) return replace(end, Buffer.of());
  if (kind < 940) return replace(at, bytes.subarray(at, end));
  return bytes.subarray(0, at);
}

export function runMutations(name: keyof typeof PARSERS, count: number) {
  const { samples, read, refusal } = PARSERS[name];
  const random = new SeededRandom(1);
  const result = { read: 0, refused: 0, crashes: [], slowestMs: 0, slowestInput: undefined };
  for (const sample of samples) read(sample);
  for (let run = 0; run < count; run++) {
    let input = samples[run % samples.length];
    for (let edits = 1 + random.integer(3); edits > 0; edits--) input = mutate(input, random);
    const start = performance.now();
    try {
      read(input);
      result.read++;
    } catch (error) {
      if (refusal && error instanceof refusal) result.refused++;
      else result.crashes.push(`mutation ${run}: ${error.stack.replace(/^(.{200}).+/, '$1…')}`);
    }
    const elapsedMs = performance.now() - start;
    if (elapsedMs > result.slowestMs) Object.assign(result, { slowestMs: elapsedMs, slowestInput: input });
  }
  return result;
}
