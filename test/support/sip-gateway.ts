import { Ajv } from 'ajv';
import * as builtIn from 'signalbox/features';
import { expect, onTestFinished } from 'vitest';
import { compileProject } from '../../dsl/project.ts';
import { SIP_SCHEMA } from '../../runtime/adapters/sip/config.ts';
import { sipSubsystem } from '../../runtime/adapters/sip/subsystems.ts';
import { Plugins } from '../../runtime/engine/plugins.ts';
import { Gateway } from '../../runtime/gateway/gateway.ts';
import { silentLogger } from '../../runtime/host/logger.ts';
import { VirtualHost } from '../../runtime/host/virtual/virtual-host.ts';
import { RawAgent, RawMessage, sdp } from './raw-sip.ts';

const fillSipDefaults = new Ajv({ useDefaults: true }).compile(SIP_SCHEMA);

export function compile(plugins, files: Record<string, string>) {
  const { project, diagnostics } = compileProject(files, plugins.catalogue);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return project;
}

export async function startGateway(
  host,
  { script = '', files = {}, plugin = {}, sip = {}, sections = {}, log = silentLogger, directory = '.' },
) {
  const plugins = new Plugins([
    { name: 'signalbox/features', exports: builtIn },
    { name: 'test', exports: plugin },
  ]);
  const section = { nextHop: 'sip:127.0.0.1:5070', ...sip };
  fillSipDefaults(section);
  const gateway = await Gateway.start({
    host,
    log,
    plugins,
    project: compile(plugins, { 'main.featurescript': script, ...files }),
    engine: { platform: 'test', featureTimeoutMs: 2000, maxLoopTurns: 100 },
    node: { name: 'test', id: 0 },
    directory,
    dataDirectory: directory,
    sections: { sip: section, ...sections },
  });
  return { gateway, engine: gateway.engine, adapter: gateway.running(sipSubsystem).adapter };
}

class VirtualPhone extends RawAgent {
  inbox: RawMessage[] = [];
  history: RawMessage[] = [];
  socket;

  constructor(
    private readonly host,
    port,
  ) {
    super(`127.0.0.1:${port}`);
  }

  async send(message) {
    this.socket.send(message.bytes ?? Buffer.from(message), { address: '127.0.0.1', port: 5060 });
    await this.host.clock.advance();
    return message;
  }

  reply(...response: Parameters<RawAgent['response']>) {
    return this.send(this.response(...response));
  }

  /** Expects exactly these messages to have arrived since the last look, and gives the last of them. */
  got(...names) {
    const messages = this.inbox.splice(0);
    expect(messages.map(({ name }) => name)).toEqual(names);
    return messages.at(-1);
  }
}

/** A gateway under virtual time between two phones. When the test ends, no session, dialog or timer may be left. */
export async function sipWorld(options = {}) {
  const host = new VirtualHost();
  const running = await startGateway(host, options);
  const phone = async (port) => {
    const agent = new VirtualPhone(host, port);
    agent.socket = await host.network.bindDatagram({ address: '127.0.0.1', port }, (bytes) => {
      agent.inbox.push(new RawMessage(bytes));
      agent.history.push(new RawMessage(bytes));
    });
    return agent;
  };
  const [caller, callee] = [await phone(5080), await phone(5070)];
  const wait = (ms) => host.clock.advance(ms);

  const dial = async (headers = {}, body = sdp(4000)) => {
    const invite = await caller.send(caller.request('INVITE', headers, body));
    caller.got('100 INVITE');
    return { invite, relayed: callee.got('INVITE') };
  };
  const connect = async (headers = {}) => {
    const { invite, relayed } = await dial(headers);
    await callee.reply(relayed, 200, {}, sdp(5000));
    const answer = caller.got('200 INVITE');
    await caller.send(caller.asCaller(answer, 'ACK'));
    callee.got('ACK');
    const hangUp = async () => {
      await caller.send(caller.asCaller(answer, 'BYE'));
      await callee.reply(callee.got('BYE'), 200);
      caller.got('200 BYE');
    };
    return { invite, relayed, answer, hangUp };
  };

  onTestFinished(async () => {
    const sessions = running.engine.sessions.size;
    await wait(120_000);
    const { legsByTag, stack } = running.adapter;
    expect({
      sessions,
      dialogs: legsByTag.size,
      transactions: stack.transactionCount,
      timers: host.clock.pendingTimers - stack.transport.connectionCount,
    }).toEqual({ sessions: 0, dialogs: 0, transactions: 0, timers: 0 });
  });
  return { ...running, host, caller, callee, phone, wait, dial, connect };
}
