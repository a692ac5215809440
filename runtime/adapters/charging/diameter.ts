import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Diameter } from '../../api/charging/services.ts';
import type { Session } from '../../api/session.ts';
import type { Infer } from '../../api/settings.ts';
import type { LiveSession } from '../../engine/live-session.ts';
import type { Metric } from '../../gateway/metrics.ts';
import type { ConfigProblem, GatewayContext, RunningSubsystem, Subsystem } from '../../gateway/subsystem.ts';
import { parseEndpoint } from '../../host/endpoint.ts';
import { messageOf, UserError } from '../../host/errors.ts';
import type { Endpoint, TlsOptions } from '../../host/network.ts';
import { summariseDiameter } from '../../protocols/diameter/codec/describe.ts';
import type { Dictionary } from '../../protocols/diameter/dictionary/dictionary.ts';
import { loadDictionary } from '../../protocols/diameter/dictionary/dictionary-file.ts';
import { DiameterNode } from '../../protocols/diameter/peer/node.ts';
import type { SendOptions } from '../../protocols/diameter/peer/transaction.ts';
import { DIAMETER_SCHEMA } from './diameter-schema.ts';

type DiameterConfig = Infer<typeof DIAMETER_SCHEMA>;

export interface RunningDiameter extends RunningSubsystem {
  readonly node: DiameterNode;
  readonly listening: readonly Endpoint[];
}

export const DIAMETER_SUBSYSTEM: Subsystem<DiameterConfig, RunningDiameter> = {
  section: 'diameter',
  schema: DIAMETER_SCHEMA,
  startsByDefault: false,
  problems: (config, { directory }) => [...addressProblems(config), ...fileProblems(config, directory)],
  async start(config, { host, log, engine, directory, node: identity }) {
    const tls = readTls(config, directory);
    const node = new DiameterNode(host, {
      ...config,
      originHost: config.originHost ?? `${identity.name}.${config.originRealm}`,
      nodeId: identity.id,
      dictionary: readDictionary(config, directory),
      log,
      peers: config.peers.map((peer) => {
        const address = parseAddress(peer.address ?? '');
        const named = peer.host === undefined ? tls : { ...tls, serverName: peer.host };
        return { ...peer, remote: address?.endpoint, tls: address?.isSecure ? named : undefined };
      }),
    });
    const listening: Endpoint[] = [];
    try {
      for (const address of config.listen.flatMap((text) => parseAddress(text) ?? [])) {
        listening.push(await node.listen(address.endpoint, address.isSecure ? tls : undefined));
      }
    } catch (error) {
      await node.stop();
      throw error;
    }
    engine.provide(Diameter, ({ session }) => ({
      createSessionId: () => node.local.createSessionId(),
      request: (request, timeoutMs) =>
        node.request(request, { timeoutMs, observe: observeDiameter(session, 'diameter') }),
    }));
    return { node, listening, metrics: metricsOf(node), stop: () => node.stop() };
  },
};

/** For a subsystem that talks Diameter. */
export function diameterNodeFor(section: string, gateway: GatewayContext): DiameterNode {
  const node = gateway.running(DIAMETER_SUBSYSTEM)?.node;
  if (!node) throw new UserError(`the section ${section} of signalbox.yaml needs a diameter section, with its peers`);
  return node;
}

/** Shows a request and its answer in the session's trace, if it has one. */
export function observeDiameter(session: Session, party: string): SendOptions['observe'] {
  const live = session as LiveSession;
  if (!live.observer) return undefined;
  return (direction, message, { local, remote }) => {
    const summary = summariseDiameter(message);
    live.observer?.message({ direction, protocol: 'diameter', party, summary, bytes: message.bytes, local, remote });
  };
}

function parseAddress(text: string): { endpoint: Endpoint; isSecure: boolean } | undefined {
  const [, scheme = 'tcp', rest = ''] = /^(?:(tcp|tls):\/\/)?(.*)$/.exec(text) ?? [];
  const isSecure = scheme === 'tls';
  const endpoint = parseEndpoint(rest) ?? parseEndpoint(`${rest}:${isSecure ? 5658 : 3868}`);
  return endpoint && { endpoint, isSecure };
}

function addressProblems({ peers, listen, tls }: DiameterConfig): ConfigProblem[] {
  const problems: ConfigProblem[] = [];
  const check = (path: ConfigProblem['path'], text: string) => {
    if (!parseAddress(text))
      problems.push({ path, message: `"${text}" is not an address such as tcp://192.0.2.1:3868` });
  };
  for (const [index, { address, host }] of peers.entries()) {
    const path = ['peers', index];
    if (address !== undefined) check([...path, 'address'], address);
    else if (host === undefined)
      problems.push({ path, message: 'a peer needs an address, or a host if it connects to the gateway' });
    else if (listen.length === 0) problems.push({ path, message: 'a peer without an address needs diameter.listen' });
  }
  for (const [index, text] of listen.entries()) {
    check(['listen', index], text);
    if (parseAddress(text)?.isSecure && !(tls?.key && tls.certificate)) {
      problems.push({
        path: ['listen', index],
        message: 'a TLS listener needs diameter.tls.key and diameter.tls.certificate',
      });
    }
  }
  return problems;
}

function fileProblems(config: DiameterConfig, directory: string): ConfigProblem[] {
  const loads = { tls: () => readTls(config, directory), dictionaries: () => readDictionary(config, directory) };
  return Object.entries(loads).flatMap(([key, load]) => {
    try {
      load();
      return [];
    } catch (error) {
      return [{ path: [key], message: messageOf(error) }];
    }
  });
}

function readDictionary({ dictionaries }: DiameterConfig, directory: string): Dictionary {
  return loadDictionary(dictionaries.map((path) => resolve(directory, path)));
}

function readTls({ tls = {} }: DiameterConfig, directory: string): TlsOptions {
  return Object.fromEntries(
    Object.entries(tls).map(([name, path]) => {
      try {
        return [name, readFileSync(resolve(directory, path), 'utf8')];
      } catch (error) {
        throw new UserError(`cannot read diameter.tls.${name}: ${messageOf(error)}`);
      }
    }),
  );
}

function metricsOf({ peers, counts }: DiameterNode): Metric[] {
  return [
    {
      name: 'diameter_peer_up',
      type: 'gauge',
      help: 'Whether each Diameter peer is connected.',
      read: () => peers.map(({ name, isOpen }) => [{ peer: name }, Number(isOpen)] as const),
    },
    {
      name: 'diameter_requests_total',
      type: 'counter',
      help: 'Diameter requests, apart from those that keep the links up.',
      read: () => [
        [{ direction: 'out' }, counts.sent],
        [{ direction: 'in' }, counts.received],
      ],
    },
    {
      name: 'diameter_failovers_total',
      type: 'counter',
      help: 'Requests moved to another peer.',
      read: () => counts.failovers,
    },
    {
      name: 'diameter_timeouts_total',
      type: 'counter',
      help: 'Requests that got no answer.',
      read: () => counts.timeouts,
    },
  ];
}
