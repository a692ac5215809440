import type { TcapInvoke, TcapOutcome } from '../../protocols/ss7/operations/components.ts';
import type { ApplicationContextName } from '../../protocols/ss7/operations/contexts.ts';
import type { ArgumentOf, OperationName } from '../../protocols/ss7/operations/operations.ts';
import type { DialogueOptions } from '../../protocols/ss7/tcap/dialogue-options.ts';
import { defineService } from '../service.ts';
import type { TcapLeg } from './leg.ts';

export type MapAnswer<Name extends OperationName> = TcapOutcome<Name> & {
  /** The version of each TC-BEGIN that was sent; the last is the one that was answered. */
  readonly versionsTried: readonly number[];
  /** What the peer invoked meanwhile, such as `informServiceCentre`. */
  readonly invokes: readonly TcapInvoke[];
};

export interface Ss7Client {
  /** Adds an outgoing leg to the session. Its TC-BEGIN leaves after this event, with the invokes queued by then. */
  open(legName: string, context: ApplicationContextName, options: DialogueOptions): TcapLeg;
  /**
   * One operation in a dialogue of its own. Whatever the network does is an answer; the promise is rejected only when
   * the feature is aborted or the argument cannot be encoded. `party` names the peer in traces: `hlr` if left out.
   */
  query<Name extends OperationName>(
    operation: Name,
    argument: ArgumentOf<Name>,
    options: DialogueOptions & { readonly party?: string },
  ): Promise<MapAnswer<Name>>;
}

export const Ss7 = defineService<Ss7Client>({
  name: 'ss7',
  summary: 'Opens MAP dialogues and makes single MAP queries. It needs the ss7 section of signalbox.yaml.',
});
