import type { Clock, Timer } from '../../../host/host.ts';
import type { Logger } from '../../../host/logger.ts';
import { MalformedError } from '../ber/reader.ts';
import type { MessagePipe } from '../transport/transport.ts';
import { Destinations } from './destinations.ts';
import type { LinkOptions } from './link-options.ts';
import {
  decodeM3ua,
  decodeProtocolData,
  ErrorCode,
  encodeM3ua,
  encodeProtocolData,
  Kind,
  M3UA_VERSION,
  type M3uaMessage,
  nameOf,
  numbersOf,
  Parameter,
  type ProtocolData,
  TRAFFIC_MODES,
} from './message.ts';

export interface AssociationOwner {
  readonly clock: Clock;
  readonly log: Logger;
  data(data: ProtocolData, frame: Buffer, association: Association): void;
  stateChanged(association: Association, cause?: string): void;
  malformed(cause: string): void;
}

/** T(ack), RFC 4666 4.3.4.1. */
const ACK_TIMEOUT_MS = 2000;
const MAX_SILENT_BEATS = 2;
const DIAGNOSTIC_SIZE = 40;
const LAST_KNOWN_CLASS = 4;
const Status = { asActive: 0x0001_0003, asPending: 0x0001_0004, alternateAspActive: 0x0002_0002 } as const;

/** One connection of a link, and the state of the ASP at one end of it (RFC 4666 4.3). */
export class Association {
  state: 'down' | 'inactive' | 'active' | 'closed' = 'down';
  readonly destinations: Destinations;
  private readonly isAsp: boolean;
  private retry: Timer | undefined = undefined;
  private heartbeat: Timer | undefined = undefined;
  private silentBeats = 0;

  constructor(
    readonly pipe: MessagePipe,
    readonly options: LinkOptions,
    private readonly owner: AssociationOwner,
  ) {
    this.isAsp = options.role === 'connect';
    this.destinations = new Destinations(owner.clock, (affectedPointCode) =>
      this.send(Kind.DAUD, { ...this.scope(), affectedPointCode }),
    );
  }

  start(): void {
    this.pipe.read({
      message: (bytes) => this.receive(bytes),
      closed: (error) => this.enter('closed', error?.message ?? 'the peer closed the connection'),
    });
    this.awaitHeartbeat();
    this.climb();
  }

  /** Gives the message as it was sent. */
  transfer(data: ProtocolData): Buffer {
    const { networkAppearance, routingContext } = this.options;
    const frame = encodeM3ua(Kind.DATA, { networkAppearance, routingContext, protocolData: encodeProtocolData(data) });
    this.pipe.send(frame, data.sls);
    return frame;
  }

  close(cause?: string): void {
    if (this.state === 'closed') return;
    if (this.isAsp && this.state !== 'down') this.send(Kind.ASPDN);
    this.enter('closed', cause);
    this.pipe.close();
  }

  private receive(bytes: Buffer): void {
    if (this.state === 'closed') return;
    this.silentBeats = 0;
    let data: ProtocolData | undefined;
    try {
      const message = decodeM3ua(bytes);
      const fault = message.kind === Kind.DATA ? this.faultOfData(message) : this.manage(message);
      if (fault) this.complain(fault, bytes);
      else if (message.kind === Kind.DATA) {
        data = decodeProtocolData(message.parameters.get(Parameter.protocolData) as Buffer);
      }
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      this.complain(bytes[0] === M3UA_VERSION ? ErrorCode.parameterFieldError : ErrorCode.invalidVersion, bytes);
    }
    if (data) this.owner.data(data, bytes, this);
  }

  private faultOfData(message: M3uaMessage): number | undefined {
    // On SCTP, data can overtake the acknowledgement that makes an ASP active.
    if (this.state === 'down' || (this.state === 'inactive' && !this.isAsp)) return ErrorCode.unexpectedMessage;
    if (!message.parameters.has(Parameter.protocolData)) return ErrorCode.missingParameter;
    return this.faultOfContext(message);
  }

  private faultOfContext(message: M3uaMessage): number | undefined {
    const { routingContext } = this.options;
    if (routingContext === undefined || !message.parameters.has(Parameter.routingContext)) return undefined;
    const isOurs = numbersOf(message, Parameter.routingContext).includes(routingContext);
    return isOurs ? undefined : ErrorCode.invalidRoutingContext;
  }

  /** Gives the code of the error that the message deserves, if any. */
  private manage(message: M3uaMessage): number | undefined {
    const { kind, parameters } = message;
    switch (kind) {
      case Kind.BEAT:
        this.send(Kind.BEAT_ACK, { heartbeatData: parameters.get(Parameter.heartbeatData) });
        break;
      case Kind.ERR: {
        const [code = 0] = numbersOf(message, Parameter.errorCode);
        this.owner.malformed(`the peer of link ${this.options.name} reports ${nameOf(ErrorCode, code) ?? code}`);
        break;
      }
      case Kind.DUNA:
      case Kind.DAVA:
      case Kind.DRST:
        this.destinations.update(numbersOf(message, Parameter.affectedPointCode), kind !== Kind.DUNA);
        break;
      case Kind.DAUD:
        if (!parameters.has(Parameter.affectedPointCode)) return ErrorCode.missingParameter;
        this.send(Kind.DAVA, { ...this.scope(), affectedPointCode: parameters.get(Parameter.affectedPointCode) });
        break;
      case Kind.NTFY:
        if (this.isAsp) this.notified(numbersOf(message, Parameter.status)[0]);
        break;
      case Kind.BEAT_ACK:
      case Kind.SCON:
      case Kind.DUPU:
        break;
      case Kind.ASPUP:
      case Kind.ASPDN:
      case Kind.ASPAC:
      case Kind.ASPIA:
        return this.grant(message);
      case Kind.ASPUP_ACK:
      case Kind.ASPDN_ACK:
      case Kind.ASPAC_ACK:
      case Kind.ASPIA_ACK:
        if (!this.isAsp) return ErrorCode.unexpectedMessage;
        this.acknowledged(kind);
        break;
      default:
        return kind >> 8 > LAST_KNOWN_CLASS ? ErrorCode.unsupportedMessageClass : ErrorCode.unsupportedMessageType;
    }
    return undefined;
  }

  /** A peer that uses the double exchange (4.3.4.1.2) asks too when this side is the ASP, and changes no state. */
  private grant(message: M3uaMessage): number | undefined {
    const { kind, parameters } = message;
    const routingContext = parameters.get(Parameter.routingContext);
    if (kind === Kind.ASPUP || kind === Kind.ASPDN) {
      this.send(kind === Kind.ASPUP ? Kind.ASPUP_ACK : Kind.ASPDN_ACK);
      if (!this.isAsp) this.enter(kind === Kind.ASPUP ? 'inactive' : 'down', 'the peer took it down');
      return undefined;
    }
    const fault = !this.isAsp && this.state === 'down' ? ErrorCode.unexpectedMessage : this.faultOfContext(message);
    if (fault) return fault;
    if (kind === Kind.ASPIA) this.send(Kind.ASPIA_ACK, { routingContext });
    else this.send(Kind.ASPAC_ACK, { trafficMode: parameters.get(Parameter.trafficMode), routingContext });
    if (this.isAsp) return undefined;
    if (kind === Kind.ASPAC) this.send(Kind.NTFY, { status: Status.asActive, routingContext });
    this.enter(kind === Kind.ASPAC ? 'active' : 'inactive', 'the peer made it inactive');
    return undefined;
  }

  private acknowledged(kind: number): void {
    if (kind === Kind.ASPUP_ACK && this.state === 'down') {
      this.enter('inactive');
      this.climb();
    } else if (kind === Kind.ASPAC_ACK && this.state === 'inactive') {
      this.enter('active');
    } else if (kind === Kind.ASPDN_ACK || (kind === Kind.ASPIA_ACK && this.state === 'active')) {
      this.enter(kind === Kind.ASPDN_ACK ? 'down' : 'inactive', 'the peer took it out of service');
      this.climbLater();
    }
  }

  /** An ASP that another has overridden stands by until the server is left without one (4.3.4.3). */
  private notified(status: number | undefined): void {
    if (status === Status.alternateAspActive && this.state === 'active')
      this.enter('inactive', 'another ASP took over');
    else if (status === Status.asPending && this.state === 'inactive') this.climb();
  }

  /** Asks for the next state up, again and again until it is granted. */
  private climb(): void {
    if (!this.isAsp) return;
    const { aspId, trafficMode, routingContext } = this.options;
    if (this.state === 'down') this.send(Kind.ASPUP, { aspId });
    else this.send(Kind.ASPAC, { trafficMode: trafficMode && TRAFFIC_MODES[trafficMode], routingContext });
    this.climbLater();
  }

  private climbLater(): void {
    this.retry?.cancel();
    this.retry = this.owner.clock.after(ACK_TIMEOUT_MS, () => this.climb());
  }

  private awaitHeartbeat(): void {
    const { heartbeatMs } = this.options;
    if (heartbeatMs === 0) return;
    this.heartbeat = this.owner.clock.after(heartbeatMs, () => {
      if (this.silentBeats++ >= MAX_SILENT_BEATS) return this.close('the peer does not answer heartbeats');
      this.send(Kind.BEAT, { heartbeatData: this.owner.clock.now() >>> 0 });
      this.awaitHeartbeat();
    });
  }

  private enter(state: Association['state'], cause?: string): void {
    if (this.state === state || this.state === 'closed') return;
    this.state = state;
    this.retry?.cancel();
    if (state !== 'active') this.destinations.clear();
    if (state === 'closed') this.heartbeat?.cancel();
    this.owner.stateChanged(this, cause);
  }

  private complain(errorCode: number, bytes: Buffer): void {
    this.owner.malformed(`a message on link ${this.options.name} was refused: ${nameOf(ErrorCode, errorCode)}`);
    // An error is never answered with an error (3.8.1).
    if (bytes[2] === 0 && bytes[3] === 0) return;
    this.send(Kind.ERR, { errorCode, diagnosticInformation: bytes.subarray(0, DIAGNOSTIC_SIZE) });
  }

  private scope() {
    return { networkAppearance: this.options.networkAppearance, routingContext: this.options.routingContext };
  }

  private send(...message: Parameters<typeof encodeM3ua>): void {
    this.pipe.send(encodeM3ua(...message));
  }
}
