import { describeSip } from '../../protocols/sip/message/describe.ts';
import { parseSipMessage } from '../../protocols/sip/message/parse.ts';
import { describeRp } from '../../protocols/sms/describe.ts';
import { SMS_CONTENT_TYPE } from '../../protocols/sms/rp.ts';

export function decodeSip(bytes: Buffer): object {
  return describeSip(parseSipMessage(bytes), (type, body) =>
    type === SMS_CONTENT_TYPE ? describeRp(body) : undefined,
  );
}
