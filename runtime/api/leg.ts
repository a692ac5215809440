/** One party's side of a session: a SIP dialog or transaction, or a TCAP dialogue. */
export interface Leg<Message = unknown> {
  readonly protocol: string;
  name: string;
  readonly direction: 'incoming' | 'outgoing';
  readonly ended: boolean;

  /** The leg that this one's messages are relayed to. */
  readonly linked: Leg | undefined;
  /** Links the two legs to each other, and to nothing else. */
  link(other: Leg): void;
  unlink(): void;

  /** Sent when the event's last point has finished. Features may change these messages, or their order. */
  readonly queue: Message[];
  enqueue(message: Message): void;
  /** Takes a message out of the queue. */
  drop(message: Message): void;

  /** Holds the queue until every `holder` that suspended the leg has resumed it. */
  suspend(holder: string): void;
  resume(holder: string): void;
  readonly suspended: boolean;

  /** Unlinks the leg, and after the event ends it in the way that its state allows. */
  release(cause?: ReleaseCause): void;
  readonly releasing: boolean;
  /** The gateway will pass the initial request on as a proxy, and see nothing of the dialog that follows. */
  readonly detaching: boolean;
}

export interface ReleaseCause {
  /** The SIP status for a request that is still open. */
  readonly status?: number;
  readonly reason?: string;
  /** The session failed, so a dialogue gets an error or an abort rather than a normal end. */
  readonly failed?: boolean;
}
