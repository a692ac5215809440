import {
  bodyParts,
  canonicalPublicId,
  messageOf,
  msisdnOfPublicIds,
  parseSipAddress,
  parseSipMessage,
  parseXml,
  type SipEntity,
  type SipMessage,
  type SipRequest,
  SipSyntaxError,
} from 'signalbox';
import { type DeviceBinding, readDeviceBinding, readSeconds } from './device-binding.ts';

/** RFC 3261 §10.2.1.1. */
const DEFAULT_EXPIRES_SECONDS = 3600;
const MAX_IDENTITIES = 200;
const MAX_KEY_LENGTH = 256;
const IDENTITY_IN_LIST = /"(?:[^"\\]|\\.)*"|<([^<>]*)>|((?:sips?|tel):[^\s,<>]+)|(;[^\s,<]*|[^\s,<"]+)/gi;

/** What an S-CSCF tells an application server of a registration (TS 24.229 §5.4.1.7). */
export interface ThirdPartyRegister extends DeviceBinding {
  /** The implicit registration set, the default identity first. */
  readonly publicIds: readonly string[];
  /** Whether the registrar named the whole set, and not only the identity that was registered. */
  readonly hasWholeSet: boolean;
  /** Zero for a de-registration. */
  readonly expiresSeconds: number;
  readonly msisdn: string | undefined;
  /** What was wrong with the request, though its meaning was clear. */
  readonly oddities: readonly string[];
}

const alreadyRead = new WeakMap<SipRequest, ThirdPartyRegister>();

/** Throws a `SipSyntaxError`, worded for a 400, when the meaning is in doubt. */
export function readThirdPartyRegister(request: SipRequest): ThirdPartyRegister {
  const register = alreadyRead.get(request) ?? read(request);
  alreadyRead.set(request, register);
  return register;
}

function read(request: SipRequest): ThirdPartyRegister {
  const oddities: string[] = [];
  const parts = bodyParts(request);
  const messages = parts.filter(isSipPart).map((part) => readIncluded(part, oddities));
  const register = only(messages.filter((message) => message.isRequest));
  const response = only(messages.filter((message) => !message.isRequest));
  if (response && !response.isSuccess) throw new SipSyntaxError(`The included response is a ${response.status}`);

  const binding = readDeviceBinding(request, register, response);
  checkKey(binding.callId, 'The Call-ID');
  const associated = readIdentities(
    (response?.has('P-Associated-URI') ? response : request).getAll('P-Associated-URI'),
    oddities,
  );
  const publicIds = distinct([...associated, request.toUri]);
  if (publicIds.length > MAX_IDENTITIES) throw new SipSyntaxError(`More than ${MAX_IDENTITIES} associated identities`);
  for (const uri of publicIds) checkKey(uri, 'An identity');
  if (!canonicalPublicId(request.toUri)) throw new SipSyntaxError('To is not a sip or tel URI');

  const ownContact = parseSipAddress(request.first('Contact') ?? '');
  const stated = readSeconds(ownContact?.parameters.get('expires') ?? request.get('Expires'));
  // The outer Expires is the longest among the identity's devices, so it says nothing of this one unless it is zero.
  const expiresSeconds = stated === 0 ? 0 : (binding.grantedSeconds ?? stated ?? binding.requestedSeconds);
  const ownNumber = msisdnOfPublicIds(publicIds);
  const msisdn = ownNumber ?? serviceInfoNumber(parts, oddities);
  return {
    ...binding,
    // Deliveries look a subscriber up by number.
    publicIds: msisdn === ownNumber ? publicIds : [...publicIds, `tel:+${msisdn}`],
    hasWholeSet: associated.length > 0,
    expiresSeconds: expiresSeconds ?? DEFAULT_EXPIRES_SECONDS,
    msisdn,
    oddities,
  };
}

function isSipPart({ contentType, body }: SipEntity): boolean {
  if (contentType === 'message/sip' || contentType === 'message/sipfrag') return true;
  return /^\s*(REGISTER \S+ SIP\/2\.0|SIP\/2\.0 \d{3})/.test(body.toString('latin1', 0, 300));
}

/** Only the headers matter, so the message's own body and its length are left out. */
function readIncluded({ body, contentType }: SipEntity, oddities: string[]): SipMessage {
  if (!contentType?.startsWith('message/sip')) oddities.push('an included message is not marked as message/sip');
  const [head = ''] = body
    .toString()
    .trimStart()
    .split(/\r?\n\r?\n/, 1);
  let message: SipMessage;
  try {
    message = parseSipMessage(
      Buffer.from(`${head.trimEnd().replace(/\r?\n(?:content-length|l)\s*:.*/gi, '')}\r\n\r\n`),
    );
  } catch (error) {
    throw new SipSyntaxError(`In the included message: ${messageOf(error)}`);
  }
  if (message.isRequest && message.method !== 'REGISTER')
    throw new SipSyntaxError('The included request is not a REGISTER');
  return message;
}

function only<Message extends SipMessage>([first, ...others]: Message[]): Message | undefined {
  if (first && others.some((other) => !other.toBuffer().equals(first.toBuffer()))) {
    throw new SipSyntaxError(`The body includes more than one ${first.isRequest ? 'REGISTER' : 'response'}`);
  }
  return first;
}

/** Missing commas and brackets leave no doubt. Anything else that is no identity is reported and left out. */
function readIdentities(lines: readonly string[], oddities: string[]): string[] {
  const identities: string[] = [];
  for (const line of lines) {
    let strayWords = 0;
    for (const [, bracketed, bare, other] of line.matchAll(IDENTITY_IN_LIST)) {
      const uri = bracketed?.trim() ?? bare;
      if (uri !== undefined && canonicalPublicId(uri)) identities.push(uri);
      else if (uri !== undefined || (other && !other.startsWith(';') && /[@+:\d]/.test(other))) strayWords++;
    }
    if (strayWords > 0) oddities.push('P-Associated-URI holds something that is not a sip or tel URI');
  }
  return identities;
}

function distinct(uris: readonly string[]): string[] {
  const keys = uris.map(canonicalPublicId);
  return uris.filter((_uri, index) => keys.indexOf(keys[index]) === index);
}

function checkKey(text: string, what: string): void {
  if (text.length > MAX_KEY_LENGTH) throw new SipSyntaxError(`${what} is longer than ${MAX_KEY_LENGTH} characters`);
  if (/\p{Cc}/u.test(text)) throw new SipSyntaxError(`${what} holds a control character`);
}

/** TS 24.341 §5.3.3.2: the HSS may give the MSISDN as the filter criterion's service information. */
function serviceInfoNumber(parts: readonly SipEntity[], oddities: string[]): string | undefined {
  const part = parts.find(({ contentType }) => contentType === 'application/3gpp-ims+xml');
  try {
    const text = part && parseXml(part.body).find('service-info')?.text;
    return /^(?:msisdn\s*[=:]\s*|tel:)?\+?(\d{5,15})$/i.exec(text ?? '')?.[1];
  } catch (error) {
    oddities.push(`the service information is unreadable: ${messageOf(error)}`);
    return undefined;
  }
}
