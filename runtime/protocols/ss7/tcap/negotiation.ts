// TS 29.002 15.6.1 and 25.1.2.
import type { TcapInvoke } from '../operations/components.ts';
import { type ApplicationContext, contextOfOid, findContext } from '../operations/contexts.ts';
import { Diagnostic } from './dialogue-portion.ts';
import { AbortCause, type TcapMessage } from './message.ts';

export interface Refusal {
  readonly offeredVersion: number | undefined;
}

/** Whether the answer to a TC-BEGIN refuses its context. A node of version 1 can only abort what it cannot read. */
export function refusalIn({ type, abortCause, dialogue }: TcapMessage, tried: ApplicationContext): Refusal | undefined {
  const response = dialogue?.response;
  if (response && response.result !== 0) {
    const { user, provider } = response.diagnostic;
    if (provider === Diagnostic.noCommonDialoguePortion) return { offeredVersion: 1 };
    const offered = contextOfOid(response.context);
    const isOffer = user === Diagnostic.contextNotSupported && offered.version < tried.version;
    return { offeredVersion: isOffer ? offered.version : undefined };
  }
  if (type !== 'abort' || dialogue || tried.oid === undefined || !findContext(tried.name, 1)) return undefined;
  const mayBeVersion1 = abortCause === undefined || abortCause === AbortCause.incorrectTransactionPortion;
  return mayBeVersion1 ? { offeredVersion: 1 } : undefined;
}

/** The context in which to try the invokes again, if there is one that can carry their meaning. */
export function fallbackFor(
  tried: ApplicationContext,
  { offeredVersion }: Refusal,
  invokes: readonly TcapInvoke[],
): ApplicationContext | undefined {
  if (offeredVersion === undefined || offeredVersion >= tried.version) return undefined;
  return offeredVersion === 1 && invokes.some(isBeyondVersion1) ? undefined : findContext(tried.name, offeredVersion);
}

/** In version 1 these operations are noteSubscriberPresent and setMessageWaitingData, which would say something else. */
function isBeyondVersion1(invoke: TcapInvoke): boolean {
  if (invoke.operation === 'readyForSM') return invoke.argument.alertReason !== 'msPresent';
  return invoke.operation === 'reportSMDeliveryStatus' && invoke.argument.smDeliveryOutcome === 'successfulTransfer';
}
