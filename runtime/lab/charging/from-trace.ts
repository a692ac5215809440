import { decodeMessage } from '../../protocols/diameter/codec/message.ts';
import { commandAbbreviation, DiameterCommand, isSuccessResult } from '../../protocols/diameter/dictionary/commands.ts';
import { formatDuration } from '../behaviour.ts';
import type { RecordedMessage, TestDraft } from '../peer.ts';
import type { ServerAnswer } from './diameter-server.ts';

/** An answer that took less is replayed as immediate. */
const SLOW_MS = 500;

/** Declares the server `party` so that it answers as it did in the trace, and expects the same requests. */
export function replayAnswers(party: 'ocs' | 'cdf', messages: readonly RecordedMessage[], draft: TestDraft): void {
  const exchanged = messages.flatMap((recorded) =>
    recorded.protocol === 'diameter' && recorded.party === party && recorded.bytes
      ? [{ recorded, message: decodeMessage(recorded.bytes) }]
      : [],
  );
  const answers: ServerAnswer[] = [];
  for (const { recorded, message } of exchanged) {
    if (!message.isRequest) continue;
    const name = commandAbbreviation(message.command, true);
    if (message.command === DiameterCommand.ReAuth || message.command === DiameterCommand.AbortSession) {
      draft.sends(recorded, party, name);
      continue;
    }
    const reply = exchanged.find((other) => !other.message.isRequest && other.message.hopByHop === message.hopByHop);
    const result = reply?.message.resultCode;
    const tookMs = reply ? reply.recorded.atMs - recorded.atMs : 0;
    answers.push({
      ...(!reply && party === 'ocs' && { silence: true }),
      ...(result !== undefined && !isSuccessResult(result) && { result }),
      ...(tookMs >= SLOW_MS && { after: formatDuration(tookMs) }),
    });
    const { avps } = message;
    const grantSeconds = reply?.message.avps
      .get('Multiple-Services-Credit-Control')
      ?.get('Granted-Service-Unit')
      ?.get('CC-Time');
    if (grantSeconds && avps.get('CC-Request-Number') === 0) draft.peer(party, { grantSeconds });
    draft.receives(recorded, party, name, {
      type: avps.get('Requested-Action') ?? avps.get('CC-Request-Type') ?? avps.get('Accounting-Record-Type'),
    });
  }
  if (answers.length > 0)
    draft.peer(party, answers.some((answer) => Object.keys(answer).length > 0) ? { answer: [...answers, {}] } : {});
}
