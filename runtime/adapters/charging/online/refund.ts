import { CommandFlag, DiameterMessage, encodeMessage } from '../../../protocols/diameter/codec/message.ts';
import type { Dictionary } from '../../../protocols/diameter/dictionary/dictionary.ts';
import type { Spooled } from '../spool/spool.ts';
import { readCreditAnswer } from './credit-answer.ts';

/**
 * The refund for a debit, if its answer granted it. Even its ids follow from the debit, so that a refund which is made
 * again after a crash is the same request, and the server knows it for a duplicate.
 */
export function refundOf({ request, peer }: Spooled, answerBytes: Buffer, dictionary: Dictionary): Spooled | undefined {
  const debit = new DiameterMessage(request, dictionary);
  const answer = new DiameterMessage(answerBytes, dictionary);
  if (readCreditAnswer(answer, 'CC-Service-Specific-Units').step !== 'CreditAllocatedPostCC') return undefined;
  const token = answer.avps.get('Multiple-Services-Credit-Control')?.get('Refund-Information');
  const changes: Record<string, unknown> = {
    'Session-Id': `${debit.sessionId};refund`,
    'Requested-Action': 'REFUND_ACCOUNT',
    'Multiple-Services-Credit-Control': {
      AVP: debit.avps.get('Multiple-Services-Credit-Control'),
      'Refund-Information': token,
    },
  };
  const avps = debit.avps.entries().map(({ definition, encoded }) => {
    const name = definition?.name ?? '';
    return name in changes ? { [name]: changes[name] } : encoded;
  });
  const header = {
    flags: CommandFlag.Request | CommandFlag.Proxiable,
    command: debit.command,
    application: debit.application,
    hopByHop: 0,
    // Half the number space away from the ids in use.
    endToEnd: (debit.endToEnd ^ 0x80000000) >>> 0,
  };
  return { request: encodeMessage(header, { AVP: avps }, dictionary).bytes, peer };
}
