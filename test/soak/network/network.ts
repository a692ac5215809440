import { until } from '../../support/namespace.ts';
import { atLeast, figure, none } from '../figures.ts';
import { atRate } from '../gateways.ts';
import { ChargingServer } from './charging-server.ts';
import { CoreNetwork } from './core.ts';
import { Ledger } from './ledger.ts';
import { Phones } from './phones.ts';

const repeats = (values) => values.length - new Set(values).size;

/** All that surrounds two SMS gateways. */
export async function startNetwork() {
  const ledger = new Ledger();
  const [phones, core, charging] = [new Phones(ledger), new CoreNetwork(ledger), new ChargingServer()];
  await Promise.all([phones.start(), core.start(), charging.start()]);
  return {
    ledger,
    phones,
    core,
    charging,

    /** Submits and delivers `perSecond` of each while `action` runs, and then waits for every outcome. */
    async carrying(perSecond: number, action: () => Promise<unknown>) {
      let isOver = false;
      const traffic = atRate(
        perSecond,
        () => [phones.submit(), core.deliver()],
        () => !isOver,
      );
      await action();
      isOver = true;
      await traffic;
      await until('the last outcomes', () => ledger.open === 0);
    },

    figures() {
      const acknowledged = (kind) => ledger.acknowledged.filter((message) => message.kind === kind).length;
      return [
        figure('messages sent', ledger.messages.length),
        atLeast('submissions acknowledged', acknowledged('submission'), 1),
        atLeast('deliveries acknowledged', acknowledged('delivery'), 1),
        none('acknowledged, but not seen by the next hop', ledger.lost),
        figure('what the others got', ledger.failuresInWords()),
        none('errors that a sender does not retry', ledger.refusedForGood),
        none(
          'correlation IMSIs or transaction ids used twice',
          repeats(core.correlationImsis) + repeats(core.transactionIds),
        ),
      ];
    },
  };
}
