import { randomInt } from 'node:crypto';
import { silentLogger } from '../../../runtime/host/logger.ts';
import { systemHost } from '../../../runtime/host/system/system-host.ts';
import { mapAddress } from '../../../runtime/protocols/ss7/operations/common-types.ts';
import { OPERATIONS } from '../../../runtime/protocols/ss7/operations/operations.ts';
import { TcapStack } from '../../../runtime/protocols/ss7/tcap/stack.ts';
import { tcpTransport } from '../../../runtime/protocols/ss7/transport/tcp.ts';
import { ACKNOWLEDGED, ANSWER_AFTER_MS, type Ledger } from './ledger.ts';
import { NUMBERS } from './phones.ts';
import { Wire } from './wire.ts';

const CENTRE = mapAddress('447700900100');
const ROUTE = { imsi: '001010000000001', locationInfoWithLmsi: { networkNodeNumber: CENTRE } };

/** The `ss7` section of gateway 0 or 1. */
export const ss7Section = (index: number | string) => ({
  pointCode: `1${index}`,
  ownTitles: { 447700900500: `44770090051${index}` },
  links: [{ connect: `tcp://127.0.0.1:290${index}`, pointCode: 2, reconnectMs: 500 }],
});

/** The service centre, the HLR and the MSC, with a link to each of two gateways. */
export class CoreNetwork {
  readonly wires = [new Wire(), new Wire()];
  readonly correlationImsis: string[] = [];
  readonly transactionIds: string[] = [];
  private readonly stack = new TcapStack(
    {
      pointCode: 2,
      networkIndicator: 0,
      links: [0, 1].map((index) => ({
        ...{ name: `gateway ${index}`, role: 'listen', pointCode: 10 + index, heartbeatMs: 0, reconnectMs: 0 },
        transport: tcpTransport(systemHost.network),
        endpoint: { address: '127.0.0.1', port: 0 },
      })),
      address: { ri: 'gt', digits: CENTRE.digits, ssn: 8 },
      nodeId: 255,
      ...{ invokeTimeoutMs: 14_000, answerTimeoutMs: 14_000, idleTimeoutMs: 14_000, maxDialogues: 100_000 },
    },
    systemHost,
    silentLogger,
    { admits: () => true, begun: (opening) => this.answer(opening) },
  );

  constructor(private readonly ledger: Ledger) {}

  async start() {
    await this.stack.start();
    for (const [index, wire] of this.wires.entries())
      await wire.start(2900 + index, this.stack.point.links[index].endpoint.port);
  }

  /** The routing query goes to one gateway, and the message to the other. */
  async deliver() {
    const message = this.ledger.add('delivery', randomInt(2));
    const msisdn = mapAddress(NUMBERS[randomInt(NUMBERS.length)]);
    try {
      const query = { msisdn, smRpPri: true, serviceCentreAddress: CENTRE };
      const { imsi } = await this.invoke(1 - message.gateway, 'sendRoutingInfoForSM', query);
      this.correlationImsis.push(imsi);
      const argument = { smRpDa: { imsi }, smRpOa: { serviceCentreAddress: CENTRE }, smRpUi: message.tpdu };
      await this.invoke(message.gateway, 'mtForwardSM', argument);
      message.end(ACKNOWLEDGED);
    } catch (error) {
      message.end(error.message);
    }
  }

  private invoke(gateway, operation, argument) {
    const dialogue = this.stack.open(OPERATIONS[operation].context, {
      to: { ri: 'pcssn', pc: 10 + gateway, ssn: 147 },
    });
    return new Promise((resolve, reject) => {
      dialogue.user = {
        indicate({ components: [answer], reason }) {
          if (answer?.type === 'result') resolve(answer.result);
          else if (answer?.type === 'error') reject(new Error(`MAP ${answer.error.name}`));
          else if (answer ?? reason) reject(new Error(`TCAP ${answer?.reason ?? reason}`));
        },
      };
      dialogue.invocations.add({ type: 'invoke', operation, argument });
      dialogue.send();
    });
  }

  private answer({ dialogue, message, components: [invoke] }) {
    const { operation, argument } = invoke;
    this.transactionIds.push(message.otid.toString('hex'));
    if (argument.smRpUi) this.ledger.arrived(argument.smRpUi);
    const result = operation === 'sendRoutingInfoForSM' ? ROUTE : {};
    setTimeout(() => {
      dialogue.invocations.add({ type: 'result', operation, invoke, result });
      dialogue.end();
    }, ANSWER_AFTER_MS);
  }
}
