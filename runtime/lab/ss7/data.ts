import { mapAddress } from '../../protocols/ss7/operations/common-types.ts';
import type { OperationName } from '../../protocols/ss7/operations/operations.ts';
import { describeParameter } from '../../protocols/ss7/tcap/describe.ts';
import { toJson } from '../../protocols/ss7/to-json.ts';
import { isMap, plainDigits } from '../data.ts';
import type { Data, PeerContext } from '../peer.ts';

const ISUP_NUMBERS = /^(calledPartyNumber|callingPartyNumber|originalCalledPartyId|redirectingPartyId)$/;
const ADDRESSES = /(Number|Address|[Mm]sisdn)$/;
const OCTETS = /^(smRpUi|smRpSmea|ussdString|lmsi|extensionContainer|callReferenceNumber|redirectionInformation)$/;
const DIGITS = /^(imsi|mcc|mnc|digits)$/;
const TEST_NETWORK = '00101';

/** Turns fields as a test writes them, with numbers as digits and octets in hexadecimal, into values to encode. */
export function fromData(value: unknown, key = ''): unknown {
  if (Array.isArray(value)) return value.map((item) => fromData(item, key));
  if (isMap(value))
    return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, fromData(each, name)]));
  if (typeof value !== 'string' && typeof value !== 'number') return value ?? undefined;
  if (OCTETS.test(key)) return Buffer.from(String(value), 'hex');
  if (ISUP_NUMBERS.test(key)) return { digits: plainDigits(value), nature: 4, plan: 1 };
  if (ADDRESSES.test(key)) return mapAddress(plainDigits(value));
  if (DIGITS.test(key)) return String(value);
  return /^(\d+|0x[\da-f]+)$/i.test(String(value)) ? Number(value) : value;
}

/** An argument or result as `receives` compares it: numbers as digits, and a short message's parties and text on top. */
export function toData(operation: OperationName, part: 'argument' | 'result', value: object): Data {
  const data = withPlainNumbers(toJson(describeParameter(operation, part, value))) as Data;
  const { tpdu, smRpOa } = data as {
    tpdu?: { sender?: { address: string }; recipient?: { address: string }; userData?: { text?: string } };
    smRpOa?: { msisdn?: string };
  };
  if (!tpdu) return data;
  const from = tpdu.sender?.address ?? smRpOa?.msisdn;
  return { ...data, from, to: tpdu.recipient?.address, text: tpdu.userData?.text };
}

function withPlainNumbers(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withPlainNumbers);
  if (!isMap(value)) return value;
  if ('digits' in value && 'plan' in value) return value.digits;
  const plain: Record<string, unknown> = {};
  for (const name in value) plain[name] = withPlainNumbers(value[name]);
  return plain;
}

/** The one in the test's `subscribers`, or else one of the test network that ends like the number. */
export function imsiOf({ subscribers }: Pick<PeerContext, 'subscribers'>, number: string): string {
  return String(subscribers.get(number)?.imsi ?? TEST_NETWORK + number.slice(-10).padStart(10, '0'));
}
