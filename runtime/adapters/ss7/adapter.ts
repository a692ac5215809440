import { Ss7 } from '../../api/ss7/service.ts';
import type { Engine, SessionStart } from '../../engine/engine.ts';
import type { LiveSession } from '../../engine/live-session.ts';
import { type Metric, samplesOf } from '../../gateway/metrics.ts';
import type { GatewayContext, RunningSubsystem } from '../../gateway/subsystem.ts';
import type { Host } from '../../host/host.ts';
import type { LinkOptions } from '../../protocols/ss7/m3ua/link-options.ts';
import type { TcapComponent } from '../../protocols/ss7/operations/components.ts';
import { CAP_CONTEXT } from '../../protocols/ss7/operations/contexts.ts';
import { parsePointCode, parseSccpAddress } from '../../protocols/ss7/sccp/address-notation.ts';
import { type Opening, TcapStack } from '../../protocols/ss7/tcap/stack.ts';
import { type SctpOptions, sctpTransport } from '../../protocols/ss7/transport/sctp.ts';
import { tcpTransport } from '../../protocols/ss7/transport/tcp.ts';
import { type LinkConfig, linkName, NETWORK_INDICATORS, parseLinkAddress, type Ss7Config } from './config.ts';
import { DialogueLeg } from './dialogue-leg.ts';
import { query } from './query.ts';
import { rawIp } from './raw-ip.ts';

const GSM_SCF_SSN = 147;

export interface RunningSs7 extends RunningSubsystem {
  readonly stack: TcapStack;
}

export async function startSs7(config: Ss7Config, gateway: GatewayContext): Promise<RunningSs7> {
  const { host, engine, log, node, directory } = gateway;
  const pointCode = parsePointCode(config.pointCode);
  const options = {
    ...config,
    pointCode,
    nodeId: node.id,
    networkIndicator: NETWORK_INDICATORS.indexOf(config.networkIndicator),
    address: config.address
      ? parseSccpAddress(config.address)
      : { ri: 'pcssn' as const, pc: pointCode, ssn: GSM_SCF_SSN },
    links: config.links.map((link) => linkOptions(link, host, directory)),
  };
  const stack = new TcapStack(options, host, log, {
    // A ForwardSM follows the routing query that was answered for it.
    admits: ({ digits, pc }, { name }) => engine.admits(digits ?? `point code ${pc}`, name === 'shortMsgMTRelay'),
    begun: (opening) => startSession(engine, opening),
  });
  await stack.start();
  engine.provide(Ss7, (call) => ({
    open: (name, context, to) => new DialogueLeg(call.session as LiveSession, name, stack.open(context, to)),
    query: (operation, argument, to) => query(stack, call, operation, argument, to),
  }));
  const { links } = stack.point;
  return {
    stack,
    metrics: metricsOf(stack),
    unready: () =>
      links.some((link) => link.active) ? [] : links.map((link) => `SS7 link ${link.options.name}: ${link.cause}`),
    stop: () => stack.stop(),
  };
}

function linkOptions(link: LinkConfig, host: Host, directory: string): LinkOptions {
  const { scheme, endpoint } = parseLinkAddress(link.connect ?? link.listen ?? '') ?? {};
  if (!endpoint) throw new Error(`the SS7 link ${linkName(link)} has no address`);
  return {
    ...link,
    name: linkName(link),
    role: link.connect ? 'connect' : 'listen',
    endpoint,
    pointCode: parsePointCode(link.pointCode),
    prefixes: link.prefixes?.map((prefix) => prefix.replace('+', '')),
    transport: scheme === 'tcp' ? tcpTransport(host.network) : sctpTransport(host, sctpOptions(link, host, directory)),
  };
}

function sctpOptions(link: LinkConfig, { network }: Host, directory: string): SctpOptions {
  if (link.udpPort === undefined) return { ...link, udpPort: 0, bind: rawIp(directory) };
  return { ...link, udpPort: link.udpPort, bind: (local, receive) => network.bindDatagram(local, receive) };
}

function startSession(engine: Engine, opening: Opening): void {
  const isCall = opening.dialogue.context.name === CAP_CONTEXT;
  const session = engine.createSession({
    family: isCall ? 'DirectAccess' : 'SipThirdPartyAccess',
    sessionType: isCall ? 'cap' : 'map',
    ...numbersIn(opening.components[0]),
  });
  new DialogueLeg(session, 'callingParty', opening.dialogue).begin(opening);
}

function numbersIn(first: TcapComponent | undefined): Pick<SessionStart, 'callingNumber' | 'calledNumber'> {
  if (first?.type !== 'invoke') return {};
  switch (first.operation) {
    case 'sendRoutingInfoForSM':
    case 'reportSMDeliveryStatus':
    case 'alertServiceCentre':
      return { calledNumber: first.argument.msisdn.digits };
    case 'moForwardSM':
      return { callingNumber: first.argument.smRpOa.msisdn?.digits };
    case 'initialDP': {
      const { callingPartyNumber, calledPartyBcdNumber, calledPartyNumber } = first.argument;
      const called = calledPartyBcdNumber ?? calledPartyNumber;
      return { callingNumber: callingPartyNumber?.digits, calledNumber: called?.digits };
    }
    default:
      return {};
  }
}

function metricsOf({ point: { links, counts }, dialogues, failures }: TcapStack): Metric[] {
  return [
    {
      name: 'ss7_link_active',
      type: 'gauge',
      help: 'Whether an M3UA link can carry traffic.',
      read: () => links.map((link) => [{ link: link.options.name }, Number(link.active)] as const),
    },
    {
      name: 'ss7_messages_total',
      type: 'counter',
      help: 'SCCP messages, by direction.',
      read: () => samplesOf('direction', Object.entries({ in: counts.received, out: counts.sent })),
    },
    {
      name: 'ss7_bad_messages_total',
      type: 'counter',
      help: 'Messages and components that either side could not accept.',
      read: () => counts.malformed,
    },
    {
      name: 'ss7_unroutable_total',
      type: 'counter',
      help: 'Messages for which no link was up.',
      read: () => counts.unroutable,
    },
    { name: 'ss7_dialogues', type: 'gauge', help: 'TCAP dialogues that are open.', read: () => dialogues.size },
    {
      name: 'ss7_dialogue_failures_total',
      type: 'counter',
      help: 'Dialogues that did not end normally, by reason.',
      read: () => samplesOf('reason', failures),
    },
  ];
}
