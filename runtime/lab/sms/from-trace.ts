import type { SipRequest } from '../../protocols/sip/message/message.ts';
import { parseSipMessage } from '../../protocols/sip/message/parse.ts';
import { digitsOf } from '../../protocols/sip/message/uri.ts';
import { formatSmsAddress } from '../../protocols/sms/address.ts';
import { readDataCoding } from '../../protocols/sms/data-coding.ts';
import { decodeTpdu } from '../../protocols/sms/decode-tpdu.ts';
import { decodeRp, type RpData, rpCauseName, SMS_CONTENT_TYPE } from '../../protocols/sms/rp.ts';
import { readSmsContent } from '../../protocols/sms/user-data.ts';
import type { Data, RecordedMessage, TestDraft } from '../peer.ts';
import { detailsOf, markPersonal } from '../sip/traced-details.ts';

const PHONE = 'phone';

/** Short messages name numbers inside their bodies, so they are written again from their fields, not as bytes. */
export function smsFromTrace(messages: readonly RecordedMessage[], draft: TestDraft): RecordedMessage[] {
  const sip = messages.flatMap((message) =>
    message.protocol === 'sip' && message.bytes ? [{ message, parsed: parseSipMessage(message.bytes) }] : [],
  );
  const taken: RecordedMessage[] = [];
  for (const { message, parsed: request } of sip) {
    if (!request.isRequest || request.contentType !== SMS_CONTENT_TYPE) continue;
    const step = stepOf(request, draft);
    if (!step) continue;
    const answer = sip.find(({ parsed }) => !parsed.isRequest && parsed.callId === request.callId && parsed.isFinal);
    const status = answer && !answer.parsed.isRequest ? answer.parsed.status : undefined;
    const digits = digitsOf(message.direction === 'in' ? request.fromUri : request.uri);
    if (taken.length === 0) draft.peer(PHONE, { number: digits && `+${digits}`, report: 'none' });
    markPersonal(request, draft);
    taken.push(message, ...(answer ? [answer.message] : []));
    if (message.direction === 'in') {
      const { 'In-Reply-To': _call, ...headers } = detailsOf(request).headers as Data;
      draft.sends(message, PHONE, step.name === 'RP-DATA' ? 'text' : step.name, { ...step.details, headers });
      if (answer) draft.receives(answer.message, PHONE, String(status));
    } else if (status === 200 || status === 202) {
      draft.receives(message, PHONE, step.name, step.details);
    } else {
      draft.peer(PHONE, { on: { MESSAGE: status ?? 'silence' } });
      draft.receives(message, PHONE, 'MESSAGE');
    }
  }
  return taken;
}

/** Nothing for a body that cannot be read: that is played again as it was. */
function stepOf({ body }: SipRequest, draft: TestDraft): { name: string; details: Data } | undefined {
  try {
    const rp = decodeRp(body);
    if (rp.type === 'RP-ERROR') return { name: rp.type, details: { cause: rpCauseName(rp.cause) } };
    return { name: rp.type, details: rp.type === 'RP-DATA' && rp.direction === 'mo' ? submissionOf(rp, draft) : {} };
  } catch {
    return undefined;
  }
}

function submissionOf({ tpdu: bytes, serviceCentre }: RpData, draft: TestDraft): Data {
  const tpdu = decodeTpdu(bytes, 'mo');
  const centre = { serviceCentre: serviceCentre ? formatSmsAddress(serviceCentre) : '' };
  if (tpdu.type !== 'SMS-SUBMIT') return { ...centre, tpdu: bytes.toString('hex') };
  const { recipient, userData, dataCoding, protocolId, statusReport } = tpdu;
  const { body } = readSmsContent(userData, dataCoding);
  const { alphabet, messageClass } = readDataCoding(dataCoding);
  draft.personal(recipient.address);
  return {
    to: formatSmsAddress(recipient),
    ...(typeof body === 'string' ? { text: body } : { data: Buffer.from(body).toString('hex') }),
    alphabet: alphabet === 'ucs2' ? alphabet : undefined,
    messageClass,
    protocolId: protocolId || undefined,
    statusReport: statusReport || undefined,
    ...centre,
  };
}
