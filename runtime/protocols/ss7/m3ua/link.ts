import { messageOf } from '../../../host/errors.ts';
import type { Timer } from '../../../host/host.ts';
import type { Endpoint, Listener } from '../../../host/network.ts';
import type { MessagePipe } from '../transport/transport.ts';
import { Association, type AssociationOwner } from './association.ts';
import type { LinkOptions } from './link-options.ts';

/** Keeps a connection to one peer up, or accepts that peer's connections. */
export class Link {
  readonly associations = new Set<Association>();
  /** Why it carries no traffic, when it does not. */
  cause = 'it has not come up yet';
  private listener: Listener | undefined = undefined;
  private retry: Timer | undefined = undefined;
  private wasActive = false;
  private stopped = false;

  constructor(
    readonly options: LinkOptions,
    private readonly owner: AssociationOwner,
  ) {}

  get active(): boolean {
    return [...this.associations].some((association) => association.state === 'active');
  }

  /** With the real port, for a link that listens. */
  get endpoint(): Endpoint {
    return this.listener?.local ?? this.options.endpoint;
  }

  /** Does not wait for the peer: the gateway starts while its network is down. */
  async start(): Promise<void> {
    const { role, transport, endpoint } = this.options;
    if (role === 'connect') this.connect();
    else this.listener = await transport.listen(endpoint, (pipe) => this.accept(pipe));
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.retry?.cancel();
    for (const association of this.associations) association.close();
    await this.listener?.close();
  }

  private connect(): void {
    this.options.transport.connect(this.options.endpoint).then(
      (pipe) => this.adopt(pipe),
      (error) => {
        this.report(messageOf(error));
        this.connectLater();
      },
    );
  }

  private connectLater(): void {
    if (this.stopped || this.options.role !== 'connect') return;
    this.retry = this.owner.clock.after(this.options.reconnectMs, () => this.connect());
  }

  private accept(pipe: MessagePipe): void {
    const { allow, name } = this.options;
    const address = pipe.remote.address.replace(/^::ffff:/, '');
    if (!allow || allow.includes(address)) return this.adopt(pipe);
    this.owner.malformed(`link ${name} does not allow connections from ${address}`);
    pipe.close();
  }

  private adopt(pipe: MessagePipe): void {
    if (this.stopped) return pipe.close();
    const association = new Association(pipe, this.options, {
      ...this.owner,
      stateChanged: (_, cause) => this.changed(association, cause),
    });
    this.associations.add(association);
    association.start();
  }

  private changed(association: Association, cause: string | undefined): void {
    const { active, wasActive } = this;
    this.wasActive = active;
    if (active && !wasActive) {
      this.cause = '';
      this.owner.log.info({ link: this.options.name }, 'an SS7 link is active');
    }
    if (!active && cause && (wasActive || association.state === 'closed')) this.report(cause);
    if (association.state === 'closed') {
      this.associations.delete(association);
      this.connectLater();
    }
    this.owner.stateChanged(association);
  }

  /** A peer that stays down is logged once. */
  private report(cause: string): void {
    if (this.stopped || cause === this.cause) return;
    this.cause = cause;
    this.owner.log.warn({ link: this.options.name, cause }, 'an SS7 link is down');
  }
}
