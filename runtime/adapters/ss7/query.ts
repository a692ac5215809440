import type { ServiceCall } from '../../api/service.ts';
import type { MapAnswer } from '../../api/ss7/service.ts';
import type { LiveSession } from '../../engine/live-session.ts';
import type { TcapInvoke } from '../../protocols/ss7/operations/components.ts';
import {
  type ArgumentOf,
  isAnswered,
  OPERATIONS,
  type OperationName,
} from '../../protocols/ss7/operations/operations.ts';
import type { DialogueOptions } from '../../protocols/ss7/tcap/dialogue-options.ts';
import type { TcapStack } from '../../protocols/ss7/tcap/stack.ts';
import { report } from './observe.ts';

/** One operation in a dialogue of its own, which no block of the session sees. */
export function query<Name extends OperationName>(
  stack: TcapStack,
  { session, signal }: ServiceCall,
  operation: Name,
  argument: ArgumentOf<Name>,
  options: DialogueOptions & { readonly party?: string },
): Promise<MapAnswer<Name>> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const invoke = { type: 'invoke', operation, argument } as TcapInvoke;
    const dialogue = stack.open(OPERATIONS[operation].context, options);
    const invokes: TcapInvoke[] = [];
    const abort = () => {
      dialogue.abort();
      reject(signal.reason);
    };
    const finish = (outcome: object) => {
      signal.removeEventListener('abort', abort);
      resolve({ ...outcome, versionsTried: dialogue.versionsTried, invokes } as never);
      dialogue.end();
    };
    dialogue.user = {
      indicate({ components }) {
        invokes.push(...components.filter((component) => component.type === 'invoke'));
        const outcome = components.find((component) => component.type !== 'invoke');
        if (outcome) finish(outcome);
      },
      observe(...observation) {
        const { observer } = session as LiveSession;
        if (observer) report(observer, options.party ?? 'hlr', dialogue.context, observation);
      },
    };
    dialogue.invocations.add(invoke);
    signal.addEventListener('abort', abort);
    dialogue.send();
    if (!isAnswered(operation, dialogue.context.version)) finish({ type: 'result', operation, invoke, result: {} });
  });
}
