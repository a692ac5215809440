import { StoreSubsystem } from '../../stores/subsystems.ts';
import { DURATION } from '../behaviour.ts';
import { definePeerKind } from '../peer.ts';
import { FaultyStore } from './faulty-store.ts';

export const StorePeer = definePeerKind({
  name: 'store',
  summary: "The gateway's store. It works without being named; name it to watch it, slow it or make it fail.",
  schema: {
    type: 'object',
    properties: {
      failure: {
        type: 'string',
        enum: ['none', 'down', 'silence'],
        description: 'With `down` each operation fails, and with `silence` none ends.',
      },
      after: { ...DURATION, description: 'How long each operation takes.' },
      quiet: { type: 'boolean', description: 'Keeps its operations out of the messages that are shown.' },
      table: { type: 'string', description: 'The one table that `failure` and `after` apply to.' },
    },
    additionalProperties: false,
  },
  sends: {},
  receives: ['get', 'list', 'put', 'compareAndSet', 'delete'],
  async start(context) {
    const pass = (operation: string, { name }: { name: string }, key: unknown) =>
      new Promise<void>((resolve, reject) => {
        const { failure, after, quiet, table = name } = context.config;
        if (!quiet) context.received(operation, { table: name, key }, `${operation} ${name}`);
        if (table !== name) return resolve();
        if (failure === 'silence') return;
        context.after(after, () => (failure === 'down' ? reject(new Error('the store is down')) : resolve()));
      });
    return {
      /** Simulated subscribers must not reach the real store. */
      configure(sections) {
        sections.store = {};
      },
      connect(gateway) {
        const running = gateway.running(StoreSubsystem);
        if (running) running.store = new FaultyStore(running.store, pass);
      },
      stop() {},
    };
  },
});
