import type { JsonSchema } from '../../dsl/catalogue.ts';
import type { Infer, ObjectSchema } from '../api/settings.ts';
import type { ObservedMessage } from '../engine/observer.ts';
import type { Gateway } from '../gateway/gateway.ts';
import type { Host } from '../host/host.ts';
import type { Endpoint } from '../host/network.ts';

/** Plain JSON, as a test writes it and as `receives` compares it. */
export type Data = Record<string, unknown>;

/** The sections of `signalbox.yaml`. */
export type Sections = Record<string, Data | undefined>;

/** Something that the gateway talks to. It runs on a `Host`, so one class serves script tests and the lab. */
export interface PeerKind<Config = Data> {
  /** What `kind` says in a test. A peer that has this name needs no `kind`. */
  readonly name: string;
  readonly summary: string;
  /** An object schema: who the peer is and how it behaves. */
  readonly schema: JsonSchema;
  /** The object schema of the details in `PEER sends NAME: details`. `STATUS` stands for any three digits. */
  readonly sends: Readonly<Record<string, JsonSchema>>;
  /** Every name that it gives to `context.received`, so that a misspelt one is an error. */
  readonly receives: readonly string[];
  /** Before the gateway starts: the time to listen. */
  start(context: PeerContext<Config>): Promise<Peer>;
  /** Adds to the draft the peers and steps that play its part of a traced session again. */
  fromTrace?(messages: readonly RecordedMessage[], draft: TestDraft): void;
}

export interface Peer {
  /** Points the gateway at this peer, by changing the sections in place. Defaults are filled in afterwards. */
  configure?(sections: Sections): void;
  /** After the gateway has started: the time to connect to it. */
  connect?(gateway: Gateway): void | Promise<void>;
  /** Starts sending; it must not wait for an answer. `details` has passed the schema. A `UserError` fails the step. */
  send?(name: string, details: Data): void | Promise<void>;
  /** After `PEER becomes`, for a peer that must do more than read `context.config` afresh. */
  changed?(): void;
  /** What `PEER has` compares, and the lab shows. */
  state?(): Data;
  /** For `PEER hangs up`: ends whatever it has open. */
  finish?(): void;
  stop(): void | Promise<void>;
}

export interface PeerContext<Config = Data> {
  readonly host: Host;
  readonly name: string;
  /** Checked, with defaults filled in. `PEER becomes` replaces it, so read it at each use. */
  readonly config: Config;
  /** The test's `subscribers`, by number: digits without a plus. */
  readonly subscribers: ReadonlyMap<string, Data>;
  /**
   * Where to listen: at `address` if there is one, else on a free loopback port. In a script test any name, such as
   * `crm.example.com:8080`, then resolves to the result; the lab keeps to loopback.
   */
  endpoint(address?: string, defaultPort?: number): Endpoint;
  /** Makes the message visible to `receives` and the ladder. `summary` is a short line without message text. */
  received(name: string, data?: Data, summary?: string): void;
  sent(name: string, data?: Data, summary?: string): void;
  /** Calls back after a `DURATION`, or at once without one. Cancelled when the peers stop. */
  after(delay: string | number | undefined, callback: () => void): void;
  /** One thing for all peers that ask with the same key, such as a link. Its `stop`, if any, is called at the end. */
  shared<Thing extends object>(key: object, create: () => Thing | Promise<Thing>): Promise<Thing>;
}

export interface RecordedMessage extends ObservedMessage {
  /** Milliseconds since the session began. */
  readonly atMs: number;
}

/** A test in the making. Steps are put in the order of their messages, with a `wait` where time passed. */
export interface TestDraft {
  /** Declares a peer, or merges more into it. */
  peer(name: string, config: Data): void;
  subscriber(number: string, data: Data): void;
  /** The peer sent this message to the gateway. */
  sends(message: RecordedMessage, peer: string, name: string, details?: Data): void;
  /** The peer received this message from the gateway. */
  receives(message: RecordedMessage, peer: string, name: string, details?: Data): void;
  /** Marks digits that identify a subscriber, so that they are replaced wherever they occur in the test. */
  personal(digits: string): void;
}

export function definePeerKind<const Schema extends ObjectSchema>(
  kind: Omit<PeerKind<NoInfer<Infer<Schema>>>, 'schema'> & { readonly schema: Schema },
): PeerKind {
  return kind as never;
}
