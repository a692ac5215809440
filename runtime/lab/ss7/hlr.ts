import type { TcapInvoke } from '../../protocols/ss7/operations/components.ts';
import type { Data, PeerKind } from '../peer.ts';
import { imsiOf } from './data.ts';
import { MSC_NUMBER } from './msc.ts';
import { SimulatedNetwork } from './network.ts';
import { SimulatedNode, ussdFields } from './node.ts';
import {
  type Answer,
  details,
  NODE_RECEIVES,
  NODE_SENDS,
  type NodeConfig,
  nodeSchema,
  opening,
  text,
} from './schema.ts';
import { SMSC_NUMBER } from './smsc.ts';

const ANSWERS = [
  'sendRoutingInfoForSM',
  'reportSMDeliveryStatus',
  'readyForSM',
  'anyTimeModification',
  'anyTimeSubscriptionInterrogation',
  'anyTimeInterrogation',
  'processUnstructuredSSRequest',
] as const;

/** The supplementary service codes of forwarding and of barring begin with these halves (TS 29.002 17.7.5). */
const SS_GROUPS: Readonly<Record<number, string>> = { 2: 'callForwardingData', 9: 'callBarringData' };

/** What the HLR holds for one number, under `hlr` in a test's `subscribers`. */
interface HlrRecord {
  readonly msc?: string;
  readonly absent?: boolean;
  readonly location?: Data;
  readonly subscription?: Data;
  readonly services?: Record<string, Data[]>;
}

class Hlr extends SimulatedNode<NodeConfig & { readonly msc: string }> {
  protected readonly ssn = 6;
  protected readonly answers = ANSWERS;
  private readonly registered = new Set<string>();
  private readonly messagesWaiting = new Set<string>();

  state(): Data {
    return { registered: [...this.registered], messagesWaiting: [...this.messagesWaiting] };
  }

  protected originate(name: string, details: Data): void {
    if (name === 'unstructuredSSNotify' || name === 'unstructuredSSRequest') {
      this.invoke(name, ussdFields(String(details.text)), { within: this.latest() });
    } else this.invoke('alertServiceCentre', { msisdn: details.msisdn, serviceCentreAddress: SMSC_NUMBER }, details);
  }

  protected perform(invoke: TcapInvoke): Answer {
    switch (invoke.operation) {
      case 'sendRoutingInfoForSM':
        return this.routingInfo(invoke.argument.msisdn.digits);
      case 'reportSMDeliveryStatus': {
        const { msisdn, smDeliveryOutcome } = invoke.argument;
        this.messagesWaiting[smDeliveryOutcome === 'successfulTransfer' ? 'delete' : 'add'](msisdn.digits);
        return {};
      }
      case 'readyForSM':
        return this.alert((number) => imsiOf(this.context, number) === invoke.argument.imsi);
      case 'anyTimeModification': {
        const { subscriberIdentity, modificationRequestForIpSmGwData: change } = invoke.argument;
        const number = this.numberOf(subscriberIdentity);
        const isActive = change?.modifyRegistrationStatus === 'activate';
        this.registered[isActive ? 'add' : 'delete'](number);
        return isActive ? this.alert((each) => each === number) : {};
      }
      case 'anyTimeSubscriptionInterrogation': {
        const { subscriberIdentity, requestedSubscriptionInfo } = invoke.argument;
        return this.subscription(this.numberOf(subscriberIdentity), requestedSubscriptionInfo.requestedSsInfo?.ssCode);
      }
      case 'anyTimeInterrogation':
        return this.whereabouts(this.numberOf(invoke.argument.subscriberIdentity));
      default:
        return { text: 'Your balance is 10.00' };
    }
  }

  private recordOf(number: string): HlrRecord {
    return this.context.subscribers.get(number)?.hlr ?? {};
  }

  private numberOf({ msisdn, imsi = '' }: { msisdn?: { digits: string } | undefined; imsi?: string | undefined }) {
    const known = [...this.context.subscribers.keys()];
    return msisdn?.digits ?? known.find((number) => imsiOf(this.context, number) === imsi) ?? imsi;
  }

  private routingInfo(number: string): Answer {
    const { msc = this.context.config.msc, absent } = this.recordOf(number);
    if (absent) return { error: 'absentSubscriberSM' };
    return { result: { imsi: imsiOf(this.context, number), locationInfoWithLmsi: { networkNodeNumber: msc } } };
  }

  private subscription(number: string, ssCode = 0): Answer {
    const { subscription, services } = this.recordOf(number);
    const features = Object.entries(services ?? {}).find(([code]) => Number(code) === ssCode)?.[1];
    const group = SS_GROUPS[ssCode >> 4];
    const list = group === 'callBarringData' ? 'callBarringFeatureList' : 'forwardingFeatureList';
    return { result: { ...subscription, ...(group && features && { [group]: { [list]: features } }) } };
  }

  private whereabouts(number: string): Answer {
    const { msc = this.context.config.msc, absent, location } = this.recordOf(number);
    const locationInformation = { ageOfLocationInformation: 0, vlrNumber: msc, mscNumber: msc, ...location };
    const subscriberState = absent ? { netDetNotReachable: 'imsiDetached' } : { assumedIdle: true };
    return { result: { subscriberInfo: { locationInformation, subscriberState } } };
  }

  /** Tells the service centres directly: that path does not pass the gateway. */
  private alert(isSubscriber: (number: string) => boolean): Answer {
    for (const number of this.messagesWaiting) if (isSubscriber(number)) this.messagesWaiting.delete(number);
    for (const listener of this.network.alerted) listener(isSubscriber);
    return {};
  }
}

const USSD_TEXT = details({ text: text('The text, sent in the USSD dialogue that is open.') }, 'text');

export const HLR: PeerKind = {
  name: 'hlr',
  summary: 'A home location register that knows every number.',
  schema: nodeSchema('447700900106', ANSWERS, {
    msc: { ...text('The MSC at which subscribers are.'), default: MSC_NUMBER },
  }),
  sends: {
    ...NODE_SENDS,
    alertServiceCentre: opening({ msisdn: text('Who is back.') }, 'msisdn'),
    unstructuredSSNotify: USSD_TEXT,
    unstructuredSSRequest: USSD_TEXT,
  },
  receives: [...NODE_RECEIVES, ...ANSWERS],
  start: async (context) => new Hlr(context as never, await SimulatedNetwork.of(context)),
};
