import type { Host } from '../../../host/host.ts';
import { AvpList } from '../codec/avp-list.ts';
import type { Avps, MalformedDiameterError } from '../codec/avps.ts';
import { CommandFlag, type DiameterMessage, encodeMessage } from '../codec/message.ts';
import { DiameterApplication, isProtocolError } from '../dictionary/commands.ts';
import { DiameterVendor } from '../dictionary/definition.ts';
import { type Dictionary, STANDARD_DICTIONARY } from '../dictionary/dictionary.ts';

export interface LocalIdentity {
  readonly originHost: string;
  readonly originRealm: string;
  /** The ids of the applications to advertise. */
  readonly applications: readonly number[];
  /** From 0 to 255. It keeps apart the ids of nodes that share an Origin-Host. */
  readonly nodeId?: number;
  readonly dictionary?: Dictionary;
}

export interface DiameterRequest {
  readonly application: number;
  readonly command: number;
  /** Origin-Host and Origin-Realm are added. The request is routed by Destination-Host, or else Destination-Realm. */
  readonly avps: Avps;
}

/** IANA gives the ids from here up to vendors' applications. */
const FIRST_VENDOR_APPLICATION = 1 << 24;

/** Who this node is, and the messages and ids that carry its name. */
export class LocalNode {
  readonly originHost: string;
  readonly originRealm: string;
  readonly applications: readonly number[];
  readonly dictionary: Dictionary;
  private readonly startSeconds: number;
  private readonly nodeId: number;
  private sessionCount: number;
  private endToEnd: number;

  constructor({ clock, random }: Host, identity: LocalIdentity) {
    this.originHost = identity.originHost;
    this.originRealm = identity.originRealm;
    this.applications = identity.applications;
    this.dictionary = identity.dictionary ?? STANDARD_DICTIONARY;
    this.nodeId = identity.nodeId ?? 0;
    this.startSeconds = Math.floor(clock.now() / 1000) >>> 0;
    // Random starts keep ids unique across a restart within one second (RFC 6733 sections 3 and 8.8).
    this.sessionCount = random.integer(2 ** 31);
    this.endToEnd = ((this.startSeconds << 20) | random.integer(1 << 20)) >>> 0;
  }

  /** `host;high;low;node`, and then `label` if there is one. */
  createSessionId(label?: string): string {
    const count = this.sessionCount++;
    const id = `${this.originHost};${this.startSeconds + Math.floor(count / 2 ** 32)};${count >>> 0};${this.nodeId}`;
    return label === undefined ? id : `${id};${label}`;
  }

  /** The link that sends it fills in the hop-by-hop id. */
  createRequest({ application, command, avps }: DiameterRequest): DiameterMessage {
    this.endToEnd = (this.endToEnd + 1) >>> 0;
    const flags = CommandFlag.Request | (application === DiameterApplication.Common ? 0 : CommandFlag.Proxiable);
    return encodeMessage(
      { flags, command, application, hopByHop: 0, endToEnd: this.endToEnd },
      { 'Session-Id': undefined, 'Origin-Host': this.originHost, 'Origin-Realm': this.originRealm, ...avps },
      this.dictionary,
    );
  }

  /** RFC 6733 section 6.2. */
  createAnswer(request: DiameterMessage, avps: Avps): DiameterMessage {
    return this.answer(request, request.sessionId, { ...avps, 'Proxy-Info': request.avps.all('Proxy-Info') });
  }

  /** For a request whose AVPs may be beyond reading. */
  createRefusal(request: DiameterMessage, { resultCode, message, failedAvp }: MalformedDiameterError): DiameterMessage {
    return this.answer(request, leadingSessionId(request), {
      'Result-Code': resultCode,
      'Error-Message': message,
      'Failed-AVP': failedAvp && new AvpList(failedAvp, this.dictionary),
    });
  }

  /** The content of a CER or CEA (RFC 6733 section 5.3). */
  capabilities(address: string): Avps {
    const standard = this.applications.filter(
      (id) => id < FIRST_VENDOR_APPLICATION || id === DiameterApplication.Relay,
    );
    return {
      'Host-IP-Address': address.replace(/^::ffff:(?=\d+\.)/, ''),
      'Vendor-Id': 0,
      'Product-Name': 'Signalbox',
      'Supported-Vendor-Id': Object.values(DiameterVendor),
      'Auth-Application-Id': standard.filter((id) => id !== DiameterApplication.Accounting),
      'Acct-Application-Id': standard.filter((id) => id === DiameterApplication.Accounting),
      'Vendor-Specific-Application-Id': this.applications
        .filter((id) => !standard.includes(id))
        .map((id) => ({ 'Vendor-Id': DiameterVendor.TGPP, 'Auth-Application-Id': id })),
    };
  }

  private answer(request: DiameterMessage, sessionId: string | undefined, avps: Avps): DiameterMessage {
    const { command, application, hopByHop, endToEnd } = request;
    const isError = isProtocolError(avps['Result-Code'] as number | undefined);
    const flags = (request.flags & CommandFlag.Proxiable) | (isError ? CommandFlag.Error : 0);
    return encodeMessage(
      { flags, command, application, hopByHop, endToEnd },
      { 'Session-Id': sessionId, 'Origin-Host': this.originHost, 'Origin-Realm': this.originRealm, ...avps },
      this.dictionary,
    );
  }
}

function leadingSessionId({ avps: { bytes, dictionary } }: DiameterMessage): string | undefined {
  try {
    return new AvpList(bytes.subarray(0, bytes.readUIntBE(5, 3)), dictionary).check().get('Session-Id');
  } catch {
    return undefined;
  }
}
