import {
  formatSipAddress,
  parseSipAddress,
  type Registration,
  type SipAddress,
  type SipRequest,
  type SipResponse,
  SipSyntaxError,
  unquote,
} from 'signalbox';

/** Longer lifetimes are cut to this, which every store can hold. */
const MAX_EXPIRES_SECONDS = 365 * 86_400;

type DeviceDetails = Omit<
  Registration,
  'publicIds' | 'createdAt' | 'expiresSeconds' | 'expiresAt' | 'correlationMsisdn'
>;

/** The device that a third-party REGISTER is about. */
export interface DeviceBinding extends DeviceDetails {
  /** False when the request speaks for every device: it includes no REGISTER, or one with `Contact: *`. */
  readonly isOneDevice: boolean;
  readonly requestedSeconds: number | undefined;
  readonly grantedSeconds: number | undefined;
}

/** `register` and `response` are what the device sent and was answered, where the S-CSCF included them. */
export function readDeviceBinding(
  outer: SipRequest,
  register: SipRequest | undefined,
  response: SipResponse | undefined,
): DeviceBinding {
  const isWildcard = register?.first('Contact') === '*';
  const granted = response ? contactsOf(response) : [];
  const offered = isWildcard ? [] : register ? contactsOf(register) : response ? granted : contactsOf(outer);
  if (register && !isWildcard && offered.length === 0) throw new SipSyntaxError('The included REGISTER has no Contact');

  const bindings = offered.map((contact) => {
    const grant =
      granted.find(({ uri }) => uri === contact.uri) ?? granted.find((other) => haveSameInstance(other, contact));
    const requested = readSeconds(contact.parameters.get('expires') ?? register?.get('Expires'));
    return {
      contact: formatSipAddress({
        ...contact,
        parameters: new Map([...contact.parameters, ...(grant?.parameters ?? [])]),
      }),
      requested,
      granted:
        requested === 0 ? 0 : readSeconds(grant && (grant.parameters.get('expires') ?? response?.get('Expires'))),
    };
  });
  const kept = bindings.filter(({ granted }) => granted !== 0);
  const described = kept.length > 0 ? kept : bindings;
  const source = (header: string) => (register?.has(header) ? register : outer);
  const featureCaps = register?.getAll('Feature-Caps').join(';') ?? '';
  const visitedNetwork = source('P-Visited-Network-ID').first('P-Visited-Network-ID');
  return {
    callId: (register ?? response)?.callId || outer.callId,
    isOneDevice: register ? !isWildcard : offered.length === 1 && (response !== undefined || offered.some(isOfDevice)),
    privateId: /\busername\s*=\s*"?([^",\s]+)/i.exec(source('Authorization').get('Authorization') ?? '')?.[1],
    contacts: described.map(({ contact }) => contact),
    requestedSeconds: longest(described.map(({ requested }) => requested)),
    grantedSeconds: isWildcard ? 0 : register && longest(described.map(({ granted }) => granted)),
    visitedNetworkId: visitedNetwork && unquote(visitedNetwork),
    accessNetworkInfo: source('P-Access-Network-Info').list('P-Access-Network-Info'),
    atcfManagementUri: /\+g\.3gpp\.atcf-mgmt-uri\s*=\s*"<([^>]*)>"/i.exec(featureCaps)?.[1],
    atcfPathUri: /\+g\.3gpp\.atcf-path\s*=\s*"<([^>]*)>"/i.exec(featureCaps)?.[1],
  };
}

export function readSeconds(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (!/^\d+$/.test(unquote(text))) throw new SipSyntaxError('An expiry is not a whole number of seconds');
  return Math.min(Number(unquote(text)), MAX_EXPIRES_SECONDS);
}

function contactsOf(message: SipRequest | SipResponse): SipAddress[] {
  return message.list('Contact').flatMap((value) => {
    const contact = value === '*' ? [] : parseSipAddress(value);
    if (!contact) throw new SipSyntaxError('A Contact of the registration is malformed');
    return contact;
  });
}

/** As opposed to the S-CSCF's own Contact. */
function isOfDevice({ parameters }: SipAddress): boolean {
  return parameters.has('+sip.instance') || parameters.has('+g.3gpp.smsip');
}

function haveSameInstance(one: SipAddress, other: SipAddress): boolean {
  const instance = one.parameters.get('+sip.instance');
  return instance !== undefined && instance === other.parameters.get('+sip.instance');
}

function longest(seconds: readonly (number | undefined)[]): number | undefined {
  const known = seconds.filter((each) => each !== undefined);
  return known.length > 0 ? Math.max(...known) : undefined;
}
