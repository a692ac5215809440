import { parseSccpAddress, type SccpAddress, type TcapDialogueOptions, type TcapLeg } from 'signalbox';
import type { SmsConfig } from './settings.ts';

type Addresses = Readonly<Record<'own' | 'hlr' | 'template', SccpAddress>>;

const parsed = new WeakMap<SmsConfig, Addresses>();

function addressesOf(config: SmsConfig): Addresses {
  const addresses = parsed.get(config) ?? {
    own: parseSccpAddress(config.originatingAddress),
    hlr: parseSccpAddress(config.hlrAddress),
    template: parseSccpAddress(config.templateSmscAddress),
  };
  parsed.set(config, addresses);
  return addresses;
}

export function ownAddress(config: SmsConfig): SccpAddress {
  return addressesOf(config).own;
}

export function hlrAddress(config: SmsConfig, msisdn: string | undefined): SccpAddress {
  const { hlr } = addressesOf(config);
  return config.useMsisdnAsHlrAddress && msisdn ? { ...hlr, ri: 'gt', digits: msisdn } : hlr;
}

export function hlrDialogue(config: SmsConfig, msisdn: string | undefined): TcapDialogueOptions {
  return { to: hlrAddress(config, msisdn), from: ownAddress(config), timeoutMs: config.invokeTimeoutMs };
}

/** For a dialogue that takes `tpdu` to the service centre, MSC or SGSN with this number. */
export function forwardingDialogue(
  config: SmsConfig,
  { digits, ssn }: { digits: string; ssn?: number | undefined },
  tpdu: Buffer,
  version: number,
): TcapDialogueOptions {
  const { template, own } = addressesOf(config);
  return {
    to: { ...template, digits, ssn: ssn ?? template.ssn },
    from: own,
    version,
    timeoutMs: config.invokeTimeoutMs,
    handshake: tpdu.length > config.smsContentSizeThreshold || undefined,
  };
}

/** The last hop may have rewritten the called party to route on its point code, which a far peer cannot use. */
export function chooseRespondingAddress(leg: TcapLeg, config: SmsConfig): void {
  if (!config.useGtAsCallingParty || !leg.localAddress.digits) return;
  leg.localAddress = { ...leg.localAddress, ri: 'gt', tt: 0, pc: undefined, national: false };
}
