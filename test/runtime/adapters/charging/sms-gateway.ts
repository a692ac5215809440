import { fileURLToPath } from 'node:url';
import { Gateway } from '../../../../runtime/gateway/gateway.ts';
import { silentLogger } from '../../../../runtime/host/logger.ts';
import { checkSending } from '../../../../runtime/lab/checks.ts';
import { PeerGroup } from '../../../../runtime/lab/peer-group.ts';
import { withDefaults } from '../../../../runtime/lab/sections.ts';
import { loadProject } from '../../../../runtime/project/load-project.ts';
import { Scenarios } from '../../../../runtime/testing/scenario.ts';

const PROJECT = fileURLToPath(new URL('../../../../scripts/sms-gateway', import.meta.url));

export const CHARGE_EVERYTHING = { IPSMGWSharedConfig: { chargingOptions: ['IEC_MO_PS', 'IEC_MT_PS', 'IEC_MT_CS'] } };

/** The shipped SMS gateway among simulated peers, on any host and without traces. `sections` replace the project's. */
export async function startSmsGateway(host, setup, sections = {}) {
  const scenario = new Scenarios(await loadProject(PROJECT)).of(setup);
  const settle = (promise) => host.clock.settle?.(promise) ?? promise;
  const peers = new PeerGroup(host, scenario.subscribers, 100);
  const configured = { ...structuredClone(scenario.sections), ...sections };
  await settle(peers.start(scenario.peers, configured));
  const gateway = await settle(
    Gateway.start({ ...scenario.options, host, log: silentLogger, sections: withDefaults(configured, PROJECT) }),
  );
  await settle(peers.connect(gateway));
  return {
    gateway,
    peers,
    send: (name, message, details) =>
      peers.member(name).peer.send(message, checkSending(peers.member(name).kind, message, details)),
    stateOf: (name) => peers.member(name).peer.state(),
    stop: () => settle(gateway.stop().then(() => peers.stop())),
  };
}
