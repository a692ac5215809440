/** A message as a simulated peer saw it. Plain JSON. */
export interface PeerMessage {
  /** Counts from 1. */
  readonly sequence: number;
  /** Milliseconds since the peers started. */
  readonly atMs: number;
  readonly peer: string;
  readonly action: 'sent' | 'received';
  readonly name: string;
  readonly summary: string;
  readonly data: Readonly<Record<string, unknown>>;
}

/** A simulated peer, as `GET /api/lab` lists it. */
export interface PeerStatus {
  readonly name: string;
  readonly kind: string;
  readonly config: Readonly<Record<string, unknown>>;
  readonly state: Readonly<Record<string, unknown>>;
  /** The names of what it can send. */
  readonly sends: readonly string[];
}
