import type { JsonSchema } from '../../../dsl/catalogue.ts';
import type { Data, PeerContext, RecordedMessage, TestDraft } from '../peer.ts';

/** A service on top of SIP that every simulated party gains. */
export interface SipExtension {
  /** A schema for each property that it adds to a party's configuration. */
  readonly properties: Readonly<Record<string, JsonSchema>>;
  /** As in `PeerKind`. The lab's phones use `text` (with `to` and `text`), `register` and `deregister`. */
  readonly sends: Readonly<Record<string, JsonSchema>>;
  readonly receives: readonly string[];
  attach(agent: SipAgent): SipBehaviour;
  /** Returns the messages that it has made steps for. The rest are played again as plain SIP. */
  fromTrace?(messages: readonly RecordedMessage[], draft: TestDraft): readonly RecordedMessage[];
}

export interface SipBehaviour {
  send?(name: string, details: Data): void | Promise<void>;
  /**
   * Sees each request, after `receives` has, unless the party is switched off or its `on` names the method.
   * True if it has taken the request over; `reply` may be called later, or never, and gives the request's call.
   */
  handle?(request: PlainSip, reply: (status: number, content?: SipContent) => { hangUp(): void }): boolean;
  /** After `PEER becomes`. */
  changed?(): void;
  state?(): Data;
}

/** The party, as an extension sees it. */
export interface SipAgent {
  readonly context: PeerContext;
  /** Its `number`, as digits. */
  readonly number: string | undefined;
  /** A SIP URI at which the gateway reaches it. */
  readonly contact: string;
  /** Sends a request to the gateway. Resolves with the final response, which is a 408 if none comes. */
  request(method: string, details: SipRequestDetails): Promise<PlainSip>;
}

export interface SipContent {
  /** These replace the party's own; null leaves a header out. */
  readonly headers?: Readonly<Record<string, string | readonly string[] | null>>;
  readonly contentType?: string;
  /** Bytes, text, or data for the `BodyFormat` of `contentType`. */
  readonly body?: unknown;
}

export interface SipRequestDetails extends SipContent {
  /** A number or a URI. Without it, the request goes in the party's dialog. */
  readonly to?: string;
  /** A number or a URI, if not the party's own. */
  readonly from?: string;
  /** The Request-URI, if it is not `to`. */
  readonly uri?: string;
}

export interface PlainSip {
  /** For a response, that of its request. */
  readonly method: string;
  readonly status: number | undefined;
  readonly uri: string | undefined;
  /** In lower case, without parameters. */
  readonly contentType: string | undefined;
  readonly body: Buffer;
  header(name: string): string | undefined;
}
