import { messageOf } from '../../../host/errors.ts';
import type { Host } from '../../../host/host.ts';
import type { Logger } from '../../../host/logger.ts';
import { MalformedError } from '../ber/reader.ts';
import type { Association } from '../m3ua/association.ts';
import { Link } from '../m3ua/link.ts';
import type { LinkOptions } from '../m3ua/link-options.ts';
import { type ProtocolData, SERVICE_SCCP } from '../m3ua/message.ts';
import { chooseRoute, isUsable, type Route } from '../m3ua/routing.ts';
import type { SccpAddress } from './address-notation.ts';
import { decodeSccp, encodeSccp, RETURN_CAUSES, type SccpMessage } from './message.ts';
import { type Arrival, Reassembler, segment } from './segments.ts';

export interface SignallingPointOptions {
  readonly pointCode: number;
  readonly networkIndicator: number;
  /** The subsystems that it has; all if left out. */
  readonly subsystems?: readonly number[] | undefined;
  readonly links: readonly LinkOptions[];
}

const MANAGEMENT_SSN = 1;
const Management = { allowed: 1, statusTest: 3, size: 5 } as const;
const WARNING_INTERVAL_MS = 1000;

/** Connectionless SCCP (Q.714 4) over a set of M3UA links. It is an end point, and relays nothing. */
export class SignallingPoint {
  readonly links: readonly Link[];
  readonly counts = { sent: 0, received: 0, malformed: 0, unroutable: 0 };
  private active: Association[] = [];
  private readonly reassembler: Reassembler;
  private reference: number;
  private warnedAt = 0;

  constructor(
    private readonly options: SignallingPointOptions,
    private readonly host: Host,
    private readonly log: Logger,
    /** Is given whole messages, and those that the network sends back. */
    private readonly deliver: (arrival: Arrival) => void,
  ) {
    const owner = {
      clock: host.clock,
      log,
      data: this.receive.bind(this),
      malformed: this.malformed.bind(this),
      stateChanged: () => {
        this.active = this.links.flatMap((link) => [...link.associations]).filter(({ state }) => state === 'active');
      },
    };
    this.links = options.links.map((link) => new Link(link, owner));
    this.reference = host.random.integer(1 << 24);
    this.reassembler = new Reassembler(host.clock, (arrival) => {
      this.malformed('the segments of an SCCP message did not all come, in order');
      this.sendBack(arrival, 'errorInMessageTransport');
    });
  }

  async start(): Promise<void> {
    try {
      for (const link of this.links) await link.start();
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  async stop(): Promise<void> {
    this.reassembler.clear();
    await Promise.all(this.links.map((link) => link.stop()));
  }

  /** The way that a dialogue has been going, for as long as that works. */
  route(called: SccpAddress, sls: number, known?: Route): Route | undefined {
    if (known && isUsable(known)) return known;
    const pc = called.pc ?? (called.ri === 'pcssn' ? known?.dpc : undefined);
    const route = chooseRoute(this.active, pc === called.pc ? called : { pc }, sls);
    if (!route) this.counts.unroutable++;
    return route;
  }

  /** Gives the M3UA messages that were sent. */
  send(route: Route, called: SccpAddress, calling: SccpAddress, data: Buffer, sls: number): Buffer[] {
    this.reference = (this.reference + 1) & 0xff_ffff;
    return segment(called, calling, data, this.reference).map((message) => this.transfer(route, message, sls));
  }

  /** Counts bad input, and logs some of it. */
  malformed(cause: string): void {
    this.counts.malformed++;
    const now = this.host.clock.now();
    if (now - this.warnedAt < WARNING_INTERVAL_MS) return;
    this.warnedAt = now;
    this.log.warn({ cause }, 'an SS7 message was not accepted');
  }

  private transfer({ association, dpc }: Route, message: SccpMessage, sls: number): Buffer {
    const { pointCode: opc, networkIndicator: ni } = this.options;
    const frame = association.transfer({ opc, dpc, si: SERVICE_SCCP, ni, sls: sls & 0xf, data: encodeSccp(message) });
    this.counts.sent++;
    return frame;
  }

  private receive({ si, opc, data }: ProtocolData, frame: Buffer, association: Association): void {
    this.counts.received++;
    try {
      if (si !== SERVICE_SCCP) throw new MalformedError(`the service indicator is ${si}, not SCCP`);
      this.dispatch({ message: decodeSccp(data), route: { association, dpc: opc }, frames: [frame] });
    } catch (error) {
      // No message may take the link down, whatever it sets off.
      if (error instanceof MalformedError) this.malformed(error.message);
      else this.log.error({ cause: messageOf(error), stack: (error as Error).stack }, 'an SS7 message failed');
    }
  }

  private dispatch(arrival: Arrival): void {
    const { called, segmentation, returnCause } = arrival.message;
    if (called.ssn === MANAGEMENT_SSN) this.manage(arrival);
    else if (returnCause !== undefined) this.deliver(arrival);
    else if (!this.has(called.ssn)) this.sendBack(arrival, 'unequippedUser');
    else {
      const whole = segmentation ? this.reassembler.add(arrival, segmentation) : arrival;
      if (whole) this.deliver(whole);
    }
  }

  private has(ssn: number | undefined): boolean {
    return !ssn || (this.options.subsystems?.includes(ssn) ?? true);
  }

  /** A peer sends nothing to a subsystem until its status test is answered (Q.714 5.3.4). */
  private manage({ message: { type, called, calling, data }, route }: Arrival): void {
    if (type.endsWith('S') || data[0] !== Management.statusTest || data.length < Management.size) return;
    if (data[1] !== MANAGEMENT_SSN && !this.has(data[1])) return;
    const allowed = Buffer.of(Management.allowed, ...data.subarray(1, Management.size));
    this.transfer(route, { type: 'UDT', called: calling, calling: called, data: allowed }, 0);
  }

  private sendBack({ message, route }: Arrival, cause: (typeof RETURN_CAUSES)[number]): void {
    const { type, called, calling, data, segmentation, returnOnError } = message;
    if (!returnOnError || !isUsable(route)) return;
    const returned = {
      called: calling,
      calling: called,
      data,
      segmentation,
      returnCause: RETURN_CAUSES.indexOf(cause),
    };
    this.transfer(route, { type: type === 'UDT' ? 'UDTS' : 'XUDTS', ...returned }, 0);
  }
}
