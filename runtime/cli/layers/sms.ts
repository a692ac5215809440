import { describeTpdu } from '../../protocols/sms/describe.ts';

export { describeRp as decodeRpLayer } from '../../protocols/sms/describe.ts';

export const decodeTpduFromPhone = (bytes: Buffer) => describeTpdu(bytes, 'mo');
export const decodeTpduToPhone = (bytes: Buffer) => describeTpdu(bytes, 'mt');
