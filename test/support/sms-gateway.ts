import { openProject } from 'signalbox/testing';
import { loadProject } from '../../runtime/project/load-project.ts';

export const ALICE = '+447700900001';
export const BOB = '+447700900002';

export const { files: SHIPPED_FILES } = await loadProject('scripts/sms-gateway');

/** The shipped project, with some files replaced or added, and more plugins. */
export function smsGateway(files = {}, plugins = []) {
  return openProject({ files: { ...SHIPPED_FILES, ...files }, plugins });
}

/** Two phones, of which Bob's is registered, and an SS7 network. */
export function smsNetwork(peers = {}, settings = {}) {
  return {
    peers: {
      smsc: {},
      hlr: {},
      msc: {},
      ...peers,
      alice: { number: ALICE, ...peers.alice },
      bob: { number: BOB, ...peers.bob },
    },
    subscribers: { [BOB]: { registered: true } },
    settings,
  };
}
