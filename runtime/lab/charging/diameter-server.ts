import { formatEndpoint } from '../../host/endpoint.ts';
import type { Avps } from '../../protocols/diameter/codec/avps.ts';
import { describeAvps, summariseDiameter } from '../../protocols/diameter/codec/describe.ts';
import type { DiameterMessage } from '../../protocols/diameter/codec/message.ts';
import { commandAbbreviation, DiameterResult } from '../../protocols/diameter/dictionary/commands.ts';
import type { Link, PeerIdentity } from '../../protocols/diameter/peer/link.ts';
import { DiameterNode, type IncomingRequest } from '../../protocols/diameter/peer/node.ts';
import { DURATION, inTurn, Turns } from '../behaviour.ts';
import type { Data, PeerContext, Sections } from '../peer.ts';

const ANSWER = {
  type: 'object',
  properties: {
    result: {
      type: 'integer',
      minimum: 1000,
      maximum: 5999,
      description: 'Answers with this Result-Code, and does not act on the request.',
    },
    after: { ...DURATION, description: 'Acts at once, and answers this much later.' },
    silence: { type: 'boolean', description: 'Neither acts nor answers.' },
    lost: { type: 'boolean', description: 'Acts, but the answer never arrives.' },
    disconnect: { type: 'boolean', description: 'Acts, and closes the connection instead of answering.' },
    avps: { type: 'object', description: 'Further AVPs for the answer, by name.' },
  },
  additionalProperties: false,
} as const;

/** The settings that every simulated Diameter server has. */
export const SERVER_PROPERTIES = {
  answer: inTurn(ANSWER, 'How it answers, if not at once and in the ordinary way.'),
  switchedOff: { type: 'boolean', description: 'It closes its connections, and takes no new ones.' },
} as const;

export interface ServerAnswer {
  readonly result?: number;
  readonly after?: string;
  readonly silence?: boolean;
  readonly lost?: boolean;
  readonly disconnect?: boolean;
  readonly avps?: Data;
}

type ServerContext = PeerContext<{ readonly answer?: ServerAnswer | ServerAnswer[]; readonly switchedOff?: boolean }>;

export interface Procedure {
  /** What a test can compare, beside `avps`. */
  details(request: DiameterMessage): Data;
  /** The AVPs that every answer has. */
  echo(request: DiameterMessage): Avps;
  /** Called once for a request, however often it is sent. */
  act(request: DiameterMessage): Avps;
}

const REMEMBERED_REQUESTS = 100_000;

/** A Diameter server for the gateway to connect to, which detects duplicates as RFC 6733 section 3 asks. */
export class DiameterServer extends DiameterNode {
  duplicates = 0;
  private readonly turns = new Turns();
  private readonly results = new Map<string, Avps>();

  private constructor(
    private readonly context: ServerContext,
    application: number,
    /** The gateway's peer table, which all simulated servers share. */
    private readonly table: Data[],
  ) {
    const originRealm = `${context.name.replace(/[^a-z0-9]/gi, '-')}.example.net`;
    super(context.host, { originHost: `server.${originRealm}`, originRealm, applications: [application] });
  }

  static async start(context: ServerContext, application: number): Promise<DiameterServer> {
    const server = new DiameterServer(context, application, await context.shared(DiameterServer, (): Data[] => []));
    const address = `tcp://${formatEndpoint(await server.listen(context.endpoint()))}`;
    server.table.push({ address, host: server.local.originHost, realms: ['*'] });
    return server;
  }

  /** Puts the simulated servers in place of the project's peers. */
  configure(sections: Sections): void {
    sections.diameter = { ...sections.diameter, peers: this.table };
  }

  serve(application: number, command: number, procedure: Procedure): void {
    this.handle(application, command, (request) => this.respond(request, procedure));
  }

  /** Follows `switchedOff`. */
  changed(): void {
    if (this.context.config.switchedOff) this.dropLinks();
  }

  /** Shows a message to `receives` and the ladder. */
  report(action: 'sent' | 'received', message: DiameterMessage, details: Data = {}): void {
    const common = message.isRequest ? { retransmitted: message.isRetransmitted } : { result: message.resultCode };
    const data = { ...details, ...common, avps: describeAvps(message.avps) };
    this.context[action](commandAbbreviation(message.command, message.isRequest), data, summariseDiameter(message));
  }

  override admit(link: Link, peer: PeerIdentity): number {
    return this.context.config.switchedOff ? DiameterResult.TooBusy : super.admit(link, peer);
  }

  private respond({ message, answer }: IncomingRequest, procedure: Procedure): void {
    this.report('received', message, procedure.details(message));
    const { result, after, silence, lost, disconnect, avps } = this.turns.next(this.context.config.answer ?? {});
    if (silence) return;
    const outcome = result === undefined ? this.actOnce(message, procedure) : { 'Result-Code': result };
    this.context.after(after, () => {
      if (disconnect) this.dropLinks();
      else if (!lost)
        this.report('sent', answer({ ...procedure.echo(message), ...outcome, AVP: this.typed(avps ?? {}) }));
    });
  }

  private actOnce(request: DiameterMessage, procedure: Procedure): Avps {
    const key = `${request.sessionId} ${request.endToEnd}`;
    const earlier = request.isRetransmitted ? this.results.get(key) : undefined;
    if (earlier) this.duplicates++;
    const outcome = earlier ?? procedure.act(request);
    if (this.results.size >= REMEMBERED_REQUESTS) this.results.clear();
    this.results.set(key, outcome);
    return outcome;
  }

  /** A test file gives digits as text, since they may be a telephone number. */
  private typed(avps: Data): Data {
    const convert = (name: string, value: unknown): unknown => {
      if (Array.isArray(value)) return value.map((item) => convert(name, item));
      const type = this.local.dictionary.named(name)?.type ?? '';
      if (type === 'Grouped') return this.typed(value as Data);
      if (type === 'Time') return new Date(String(value));
      return /32|64|Enumerated/.test(type) && /^-?\d+$/.test(String(value)) ? Number(value) : String(value);
    };
    return Object.fromEntries(Object.entries(avps).map(([name, value]) => [name, convert(name, value)]));
  }

  private dropLinks(): void {
    for (const { link } of [...this.peers]) link?.close('the test cut it');
  }
}
