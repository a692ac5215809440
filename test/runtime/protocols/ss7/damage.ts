import fc from 'fast-check';
import { findContext } from '../../../../runtime/protocols/ss7/operations/contexts.ts';
import { OPERATIONS } from '../../../../runtime/protocols/ss7/operations/operations.ts';
import { encodeSccp } from '../../../../runtime/protocols/ss7/sccp/message.ts';
import { dialogueRequest } from '../../../../runtime/protocols/ss7/tcap/dialogue-portion.ts';
import { encodeTcap } from '../../../../runtime/protocols/ss7/tcap/message.ts';
import { encodeParameter } from '../../../../runtime/protocols/ss7/tcap/parameters.ts';
import { GATEWAY, PEER } from './network.ts';
import { SAMPLES } from './samples.ts';

/** A TC-BEGIN with the sample of an operation. */
export function openingOf(operation) {
  const { context, code } = OPERATIONS[operation];
  const { oid, version } = findContext(context);
  const parameter = encodeParameter(operation, 'argument', SAMPLES[operation].argument, version);
  const components = [{ type: 'invoke', invokeId: 1, code, parameter }];
  return encodeTcap({ type: 'begin', otid: Buffer.of(1), dialogue: dialogueRequest(oid, {}), components });
}

export const inSccp = (data) => encodeSccp({ type: 'UDT', called: GATEWAY, calling: PEER, data, returnOnError: true });

/** One of the messages with some octets changed, and perhaps cut short. */
export function damaged(messages: Buffer[]) {
  const octet = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x1f, 0x80, 0x84, 0xff));
  const changes = fc.array(fc.tuple(fc.nat(), octet), { minLength: 1, maxLength: 3 });
  return fc
    .tuple(fc.constantFrom(...messages), changes, fc.option(fc.nat(), { freq: 2 }))
    .map(([message, edits, cut]) => {
      const bytes = Buffer.from(message);
      for (const [at, value] of edits) bytes[at % bytes.length] = value;
      return cut === null ? bytes : bytes.subarray(0, cut % bytes.length);
    });
}
