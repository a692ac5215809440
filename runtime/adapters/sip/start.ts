import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Sip } from '../../api/sip/service.ts';
import type { LiveSession } from '../../engine/live-session.ts';
import { type Metric, samplesOf } from '../../gateway/metrics.ts';
import type { GatewayContext, RunningSubsystem } from '../../gateway/subsystem.ts';
import { messageOf, UserError } from '../../host/errors.ts';
import type { TlsOptions } from '../../host/network.ts';
import { type LocalAddress, parseTransportAddress } from '../../protocols/sip/transport/flow.ts';
import { SipAdapter } from './adapter.ts';
import type { SipConfig } from './config.ts';
import { SipNodes } from './nodes.ts';
import { peerFilter } from './peers.ts';

export interface RunningSip extends RunningSubsystem {
  /** The listeners, with their real ports. */
  readonly locals: readonly LocalAddress[];
  readonly adapter: SipAdapter;
  readonly nodes: SipNodes;
}

export async function startSip(
  config: SipConfig,
  { engine, directory, dataDirectory, log, node }: GatewayContext,
): Promise<RunningSip> {
  const adapter = new SipAdapter(engine, {
    listen: config.listen.flatMap((text) => parseTransportAddress(text) ?? []),
    advertise: config.advertise,
    aliases: config.aliases,
    nextHop: config.nextHop,
    keepCallId: config.keepCallId,
    accepts: config.peers && peerFilter(config.peers),
    // A script test has no sockets, and its machine need not hold the keys.
    tls: dataDirectory === undefined ? undefined : readTls(config.tls, directory),
    verifyClients: config.tls?.verifyClients,
    timers: { t1Ms: config.t1Ms, t2Ms: config.t2Ms },
    failoverMs: config.failoverMs,
    noAnswerMs: config.noAnswerSeconds * 1000,
    maxCallMs: config.maxCallSeconds * 1000,
    maxConnections: config.maxConnections,
    idleTimeoutMs: config.idleConnectionSeconds * 1000,
  });
  const { stack } = adapter;
  await stack.start();
  const nodes = new SipNodes(node.id, adapter.routing);
  engine.provide(Sip, ({ session }) => ({
    localUri: adapter.localUri,
    newCallId: () => nodes.newCallId(session.random),
    otherNodeFor: (reply) => nodes.otherNodeFor(reply),
    createLeg: (name, request) => adapter.createLeg(session as LiveSession, name, request),
  }));
  log.info({ listen: stack.locals.map(({ transport, sentBy }) => `${transport}://${sentBy}`) }, 'SIP is listening');
  return { adapter, nodes, locals: stack.locals, metrics: sipMetrics(adapter), stop: () => stack.stop() };
}

function readTls(tls: SipConfig['tls'], directory: string): TlsOptions {
  const read = (property: 'certificateFile' | 'keyFile' | 'authoritiesFile') => {
    const file = tls?.[property];
    try {
      return file && readFileSync(resolve(directory, file), 'utf8');
    } catch (error) {
      throw new UserError(`sip.tls.${property}: cannot read ${file}: ${messageOf(error)}`);
    }
  };
  return { certificate: read('certificateFile'), key: read('keyFile'), authorities: read('authoritiesFile') };
}

function sipMetrics(adapter: SipAdapter): Metric[] {
  const { statistics, transport } = adapter.stack;
  const counter = (name: string, help: string, read: Metric['read']): Metric => ({
    name: `sip_${name}_total`,
    type: 'counter',
    help,
    read,
  });
  const gauge = (name: string, help: string, read: Metric['read']): Metric => ({
    name: `sip_${name}`,
    type: 'gauge',
    help,
    read,
  });
  const byDirection = (received: number, sent: number) =>
    samplesOf('direction', Object.entries({ in: received, out: sent }));
  return [
    counter('requests', 'SIP requests, without retransmissions.', () =>
      byDirection(statistics.requestsReceived, statistics.requestsSent),
    ),
    counter('responses_received', 'SIP responses received.', () => statistics.responsesReceived),
    counter('retransmissions', 'SIP messages that were repeated.', () =>
      byDirection(statistics.retransmissionsReceived, statistics.retransmissionsSent),
    ),
    counter('timeouts', 'Requests that got no final response in time.', () => statistics.timeouts),
    counter('unreachable', 'Requests whose next hop could not be found or connected to.', () => statistics.unreachable),
    counter('refused', 'Requests answered with 503 while draining or overloaded.', () => adapter.refused),
    counter('dropped', 'Messages and connections that were not handled.', () =>
      samplesOf('reason', Object.entries(statistics.dropped)),
    ),
    gauge(
      'transactions',
      'Transactions, including finished ones that are kept for retransmissions.',
      () => adapter.stack.transactionCount,
    ),
    gauge('dialogs', 'Dialogs that requests can still arrive in, early ones included.', () => adapter.legsByTag.size),
    gauge('connections', 'TCP and TLS connections.', () => transport.connectionCount),
  ];
}
