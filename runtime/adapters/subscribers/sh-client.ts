import type { Session } from '../../api/session.ts';
import { IMS_USER_STATES, type SubscriberRepository } from '../../api/subscribers/index.ts';
import type { Avps } from '../../protocols/diameter/codec/avps.ts';
import type { DiameterMessage } from '../../protocols/diameter/codec/message.ts';
import {
  DiameterApplication,
  DiameterCommand,
  DiameterResult,
  isSuccessResult,
} from '../../protocols/diameter/dictionary/commands.ts';
import { DiameterVendor } from '../../protocols/diameter/dictionary/definition.ts';
import type { DiameterNode } from '../../protocols/diameter/peer/node.ts';
import { parseXml } from '../../protocols/xml/parse-xml.ts';
import { observeDiameter } from '../charging/diameter.ts';
import type { SubscribersConfig } from './config.ts';

export const HSS_PARTY = 'hss';

/** Experimental-Result-Codes (TS 29.329 section 6.2). */
export const ShResult = { UserDataNotAvailable: 4100, UserUnknown: 5001, DataAbsent: 5106 } as const;

/** What every Sh message has. */
export const SH_AVPS: Avps = {
  'Vendor-Specific-Application-Id': { 'Vendor-Id': DiameterVendor.TGPP, 'Auth-Application-Id': DiameterApplication.Sh },
  'Auth-Session-State': 'NO_STATE_MAINTAINED',
};

/** The application server's side of Sh (TS 29.328 section 6.1). */
export class ShClient {
  constructor(
    private readonly node: DiameterNode,
    private readonly config: SubscribersConfig,
  ) {}

  async repositoryData(publicId: string, indication: string, session: Session): Promise<Buffer | undefined> {
    const wanted: Avps = { 'Service-Indication': indication, 'Data-Reference': 'RepositoryData' };
    const answer = await this.ask(DiameterCommand.UserData, publicId, wanted, session);
    return isAbsent(answer) ? undefined : userDataOf(answer);
  }

  async userState(publicId: string, session: Session): ReturnType<SubscriberRepository['userState']> {
    const answer = await this.ask(DiameterCommand.UserData, publicId, { 'Data-Reference': 'IMSUserState' }, session);
    if (isAbsent(answer)) return 'UNKNOWN_USER';
    const xml = userDataOf(answer);
    const state = xml && parseXml(xml).find('IMSUserState')?.text;
    return IMS_USER_STATES.find((name, code) => state === name || state === `${code}`);
  }

  /** Gives the time until which the HSS will report changes, and the document as it was when it began to. */
  async subscribe(publicId: string, indication: string, until: number) {
    const answer = await this.ask(DiameterCommand.SubscribeNotifications, publicId, {
      'Service-Indication': indication,
      'Send-Data-Indication': 'USER_DATA_REQUESTED',
      'Subs-Req-Type': 'SUBSCRIBE',
      'Data-Reference': 'RepositoryData',
      'Expiry-Time': until,
    });
    return { xml: userDataOf(answer), until: Math.min(until, answer.avps.get('Expiry-Time')?.getTime() ?? until) };
  }

  /** `changed` gets the service indications that a notification names: none if it cannot be read, or the user is gone. */
  onNotification(changed: (publicId: string, indications: string[]) => void): void {
    this.node.handle(DiameterApplication.Sh, DiameterCommand.PushNotification, ({ message: { avps }, answer }) => {
      const identity = avps.get('User-Identity')?.get('Public-Identity');
      if (identity !== undefined) changed(identity, indicationsIn(avps.get('User-Data')));
      answer({
        ...SH_AVPS,
        'Result-Code': identity === undefined ? DiameterResult.MissingAvp : DiameterResult.Success,
      });
    });
  }

  private ask(command: number, publicId: string, wanted: Avps, session?: Session): Promise<DiameterMessage> {
    const { realm, host, timeoutMs } = this.config;
    const avps: Avps = {
      'Session-Id': this.node.local.createSessionId(),
      ...SH_AVPS,
      'Destination-Host': host,
      'Destination-Realm': realm,
      'User-Identity': { 'Public-Identity': publicId },
      ...wanted,
    };
    const observe = session && observeDiameter(session, HSS_PARTY);
    return this.node.request({ application: DiameterApplication.Sh, command, avps }, { timeoutMs, observe });
  }
}

/** As a plain Result-Code, 5001 means an unsupported AVP, which must not read as a subscriber without barring. */
function isAbsent({ avps }: DiameterMessage): boolean {
  const code = avps.get('Experimental-Result')?.get('Experimental-Result-Code');
  return code === ShResult.UserUnknown || code === ShResult.DataAbsent;
}

function userDataOf({ resultCode, avps }: DiameterMessage): Buffer | undefined {
  if (!isSuccessResult(resultCode)) throw new Error(`the HSS answered with the result ${resultCode}`);
  const xml = avps.get('User-Data');
  return xml?.length ? xml : undefined;
}

function indicationsIn(xml: Buffer | undefined): string[] {
  try {
    const documents = xml ? parseXml(xml).childrenNamed('RepositoryData') : [];
    return documents.flatMap((document) => document.child('ServiceIndication')?.text ?? []);
  } catch {
    return [];
  }
}
