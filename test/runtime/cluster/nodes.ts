import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { sipSubsystem } from '../../../runtime/adapters/sip/subsystems.ts';
import { FAILING_PLUGIN } from '../../support/failing-plugin.ts';
import { ANY_PORT, projectFolder, serveFolder } from '../../support/project-folder.ts';
import { UdpPhone } from '../../support/udp-phone.ts';

export const MAIN = 'main.featurescript';
export const NUMBERS = Array.from({ length: 1000 }, (_, index) => `447700900${String(index).padStart(3, '0')}`);

/** A project that answers 603, with further sections of signalbox.yaml. */
export function nodeFolder(sections = {}, files = {}) {
  const more = Object.entries({ plugins: ['./fails.ts'], ...sections }).map(
    ([name, value]) => `${name}: ${JSON.stringify(value)}\n`,
  );
  return projectFolder({ 'signalbox.yaml': ANY_PORT + more.join(''), 'fails.ts': FAILING_PLUGIN, ...files });
}

export async function startTestNode(folder = nodeFolder()) {
  const node = await serveFolder(folder);
  const phone = await UdpPhone.open(node.gateway.running(sipSubsystem).locals[0].port);
  onTestFinished(() => phone.close());
  const base = async () => (await node.api('/api/project')).body.base;
  return {
    ...node,
    base,
    send: (to?: string) => phone.message(to),
    async sendMany(count: number) {
      const statuses = [];
      while (statuses.length < count) statuses.push(await phone.message());
      return statuses;
    },
    deploy: async (changes, more = {}) => node.api('/api/deploy', { base: await base(), changes, ...more }),
    status: async () => (await node.api('/api/status')).body,
    actions: async () => (await node.api('/api/audit')).body.entries.map(({ action }) => action).reverse(),
    onDisk: (path = MAIN) => readFileSync(join(folder, path), 'utf8'),
  };
}
