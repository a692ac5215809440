import type { JsonSchema } from '../../dsl/catalogue.ts';
import type { Gateway } from '../gateway/gateway.ts';
import type { Data, PeerKind, Sections } from './peer.ts';
import type { SipExtension } from './sip/extension.ts';

/** All that one part of the product adds to script tests, the lab and traces. */
export interface LabArea {
  readonly peers?: readonly PeerKind[];
  /** More that SIP parties can do, such as registering or texting. */
  readonly sipExtensions?: readonly SipExtension[];
  readonly bodies?: readonly BodyFormat[];
  readonly wires?: readonly WireFormat[];
  readonly subscribers?: readonly SubscriberData[];
  readonly probes?: readonly Probe[];
  /** What `serve --lab` simulates for a project with these sections, written as in a test. Areas are merged. */
  lab?(sections: Readonly<Sections>): {
    readonly peers?: Record<string, Data>;
    readonly subscribers?: Record<string, Data>;
  };
  /** Takes out of the sections whatever would reach real data or a real server. */
  isolate?(sections: Sections, place: 'test' | 'lab'): void;
}

/** A kind of SIP body that tests read and write as data, under `body`. */
export interface BodyFormat {
  /** In lower case, without parameters. */
  readonly contentType: string;
  decode(bytes: Buffer): unknown;
  encode?(data: unknown): Buffer;
  /** The same body, of the same length, with message text overwritten. Without it, traces overwrite the whole body. */
  hideText?(bytes: Buffer): Buffer;
}

/** How traces show the `bytes` of one `ObservedMessage.protocol`. */
export interface WireFormat {
  readonly protocol: string;
  decode(bytes: Buffer): unknown;
  /** The same message with message text overwritten. Without it, traces keep no bytes unless text is asked for. */
  hideText?(bytes: Buffer): Buffer;
}

/** Properties of a test's `subscribers`. Peers read them too, from `context.subscribers`. */
export interface SubscriberData {
  /** A schema for each property. */
  readonly properties: Readonly<Record<string, JsonSchema>>;
  /** For each subscriber, after the gateway has started and peers have connected. `number` is digits. */
  load?(number: string, data: Data, gateway: Gateway): void | Promise<void>;
}

/** Something more that `expect` can look at, under `key`. It is compared like the details of `receives`. */
export interface Probe {
  readonly key: string;
  readonly summary: string;
  /** Called once the gateway has started. The result gives the present value. */
  watch(gateway: Gateway): (expected: unknown) => unknown;
}
