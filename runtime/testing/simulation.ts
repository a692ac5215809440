import { Gateway } from '../gateway/gateway.ts';
import { UserError } from '../host/errors.ts';
import type { Logger } from '../host/logger.ts';
import { VirtualHost } from '../host/virtual/virtual-host.ts';
import type { Data } from '../lab/peer.ts';
import { PeerGroup } from '../lab/peer-group.ts';
import type { PeerMessage } from '../lab/peer-message.ts';
import { withDefaults } from '../lab/sections.ts';
import type { Trace } from '../tracing/trace.ts';
import { compare } from './compare.ts';
import type { CoverageTally } from './coverage.ts';
import { GatewayWatch } from './gateway-watch.ts';
import { Inboxes } from './inboxes.ts';
import type { Scenario } from './scenario.ts';
import type { Step } from './steps.ts';
import { failIfAny } from './unmet.ts';

/** Longer than any protocol keeps a finished exchange in mind. */
const LINGER_MS = 300_000;

/** A real gateway among simulated peers, under virtual time. */
export class Simulation {
  private readonly host = new VirtualHost();
  private readonly peers: PeerGroup;
  private readonly inboxes: Inboxes;
  private gateway: Gateway | undefined;
  private watch: GatewayWatch | undefined;

  constructor(private readonly scenario: Scenario) {
    this.peers = new PeerGroup(this.host, scenario.subscribers);
    this.inboxes = new Inboxes(this.peers.messages);
  }

  get messages(): PeerMessage[] {
    return this.peers.plainMessages();
  }

  get traces(): Trace[] {
    return this.watch?.traces ?? [];
  }

  async start(coverage?: CoverageTally): Promise<void> {
    const { host, peers, scenario } = this;
    const logs: string[] = [];
    const sections = structuredClone(scenario.sections);
    await host.clock.settle(peers.start(scenario.peers, sections));
    const options = {
      host,
      ...scenario.options,
      log: loggerInto(logs),
      sections: withDefaults(sections, scenario.options.directory),
    };
    this.gateway = await host.clock.settle(Gateway.start(options));
    this.watch = new GatewayWatch(this.gateway, logs, coverage);
    await host.clock.settle(peers.connect(this.gateway));
  }

  async perform(step: Step): Promise<void> {
    await this.carryOut(step).finally(() => this.watch?.stepEnded());
  }

  /** Fails if a session has not ended. */
  checkAllEnded(): void {
    const left = this.watch?.leftBehind() ?? [];
    const differences = left.map((actual) => ({ path: '', expected: 'every session to have ended', actual }));
    failIfAny('a session is left behind; end with "everyone hangs up", or "wait" for its timer', differences);
  }

  /** Fails if a timer outlives the gateway and its peers. */
  async stop(): Promise<void> {
    const { clock } = this.host;
    if (this.gateway) await clock.settle(this.gateway.stop());
    await clock.settle(this.peers.stop());
    if (clock.pendingTimers > 0) await clock.advance(LINGER_MS);
    if (clock.pendingTimers > 0) throw new UserError('a timer is left behind after the gateway has stopped');
  }

  private async carryOut(step: Step): Promise<void> {
    const { peers, host } = this;
    switch (step.verb) {
      case 'sends':
        await host.clock.settle(Promise.resolve(peers.member(step.peer).peer?.send?.(step.name, step.details)));
        return;
      case 'receives':
        return this.receive(step.peer, step.name, step.details, host.clock.now() + step.withinMs);
      case 'receives no':
        return this.inboxes.refuse(step.peer, step.name, step.details);
      case 'becomes':
        peers.change(step.peer, step.details);
        return host.clock.advance();
      case 'has':
        return failIfAny(
          `${step.peer} is in another state`,
          compare(step.details, peers.member(step.peer).peer?.state?.() ?? {}),
        );
      case 'hangs up':
        for (const name of step.peers) {
          peers.hangUp(name);
          await host.clock.advance();
        }
        return;
      case 'wait':
        return host.clock.advance(step.durationMs);
      case 'expect':
        return failIfAny('the gateway did something else', this.watch?.differencesFrom(step.details) ?? []);
    }
  }

  private async receive(peer: string, name: string, details: Data, deadline: number): Promise<void> {
    const { clock } = this.host;
    while (!this.inboxes.take(peer, name, details)) {
      if (clock.now() >= deadline) throw this.inboxes.explain(peer, name, details);
      await clock.advance(Math.min(clock.nextDueAt ?? deadline, deadline) - clock.now());
    }
  }
}

function loggerInto(lines: string[]): Logger {
  const write = (_details: object, message: string) => void lines.push(message);
  const logger: Logger = { debug: write, info: write, warn: write, error: write, child: () => logger };
  return logger;
}
