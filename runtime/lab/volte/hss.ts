import { resolve } from 'node:path';
import { decodeText } from '../../../dsl/text/decode.ts';
import { HSS_PARTY, SH_AVPS, ShResult } from '../../adapters/subscribers/sh-client.ts';
import { SubscriberFiles } from '../../adapters/subscribers/subscriber-files.ts';
import type { Avps } from '../../protocols/diameter/codec/avps.ts';
import type { DiameterMessage } from '../../protocols/diameter/codec/message.ts';
import { DiameterApplication, DiameterCommand, DiameterResult } from '../../protocols/diameter/dictionary/commands.ts';
import { DiameterVendor } from '../../protocols/diameter/dictionary/definition.ts';
import { digitsOf } from '../../protocols/sip/message/uri.ts';
import { DiameterServer, SERVER_PROPERTIES } from '../charging/diameter-server.ts';
import { plainDigits } from '../data.ts';
import { definePeerKind } from '../peer.ts';
import { DOCUMENT_PROPERTIES, documentsOf, shData } from './documents.ts';
import { hssFromTrace, shRequestDetails } from './hss-from-trace.ts';

const application = DiameterApplication.Sh;
const SUCCESS: Avps = { 'Result-Code': DiameterResult.Success };
const refusal = (code: number): Avps => ({
  'Experimental-Result': { 'Vendor-Id': DiameterVendor.TGPP, 'Experimental-Result-Code': code },
});
const subscriberOf = (publicId: string) => digitsOf(publicId) ?? publicId;

export const Hss = definePeerKind({
  name: HSS_PARTY,
  summary: "A home subscriber server on Diameter Sh. It holds the documents of the test's subscribers.",
  schema: {
    type: 'object',
    properties: {
      ...SERVER_PROPERTIES,
      directory: {
        type: 'string',
        description: 'A folder of subscriber files, for those that `subscribers` gives no document.',
      },
    },
    additionalProperties: false,
  },
  sends: {
    PNR: {
      type: 'object',
      description: "Changes a subscriber's documents, and notifies whoever has subscribed to them.",
      properties: { number: { type: 'string', description: 'Whose documents change.' }, ...DOCUMENT_PROPERTIES },
      required: ['number'],
      additionalProperties: false,
    },
  },
  receives: ['UDR', 'SNR', 'PNA'],
  async start(context) {
    const server = await DiameterServer.start(context, application);
    const changes = new Map<string, { xml: string; sequenceNumber: number }>();
    /** By subscriber and service indication: the AVPs that address a notification. */
    const subscriptions = new Map<string, Avps>();
    let files: SubscriberFiles | undefined;
    let queries = 0;

    const userData = (publicId: string, indication: string) => {
      const number = subscriberOf(publicId);
      const change = changes.get(`${number} ${indication}`);
      const given = change?.xml ?? documentsOf(context.subscribers.get(number))[indication];
      const file = given === undefined ? files?.read(publicId, indication) : undefined;
      const xml = file ? decodeText(file) : given;
      return xml && shData(indication, change?.sequenceNumber ?? 0, xml);
    };
    const query = (request: DiameterMessage): Avps => {
      queries++;
      const { publicId, serviceIndication = '', data } = shRequestDetails(request);
      const subscriber = context.subscribers.get(subscriberOf(publicId));
      const state = `<Sh-Data><Sh-IMS-Data><IMSUserState>${subscriber?.registered ? 1 : 0}</IMSUserState></Sh-IMS-Data></Sh-Data>`;
      const xml = data === 'IMSUserState' ? subscriber && state : userData(publicId, serviceIndication);
      return xml || subscriber ? { ...SUCCESS, 'User-Data': xml } : refusal(ShResult.UserUnknown);
    };
    const subscribe = (request: DiameterMessage): Avps => {
      const { publicId, serviceIndication = '' } = shRequestDetails(request);
      const xml = userData(publicId, serviceIndication);
      if (!xml) return refusal(ShResult.DataAbsent);
      subscriptions.set(`${subscriberOf(publicId)} ${serviceIndication}`, {
        'Destination-Host': request.avps.get('Origin-Host'),
        'Destination-Realm': request.avps.get('Origin-Realm'),
        'User-Identity': { 'Public-Identity': publicId },
      });
      return { ...SUCCESS, 'User-Data': xml, 'Expiry-Time': request.avps.get('Expiry-Time') };
    };
    const notify = (addressing: Avps, xml: string) => {
      const avps = { 'Session-Id': server.local.createSessionId(), ...SH_AVPS, ...addressing, 'User-Data': xml };
      const request = { application, command: DiameterCommand.PushNotification, avps };
      server
        .request(request, {
          timeoutMs: 5000,
          observe: (direction, message) => server.report(direction === 'in' ? 'received' : 'sent', message),
        })
        // A step that waits for the answer reports that none came.
        .catch(() => {});
    };
    const procedure = { details: shRequestDetails, echo: () => SH_AVPS };
    server.serve(application, DiameterCommand.UserData, { ...procedure, act: query });
    server.serve(application, DiameterCommand.SubscribeNotifications, { ...procedure, act: subscribe });

    return {
      configure(sections) {
        server.configure(sections);
        // It does not notice a changed file, so the gateway must soon ask again.
        const caching = context.config.directory === undefined ? {} : { cacheSeconds: 1 };
        sections.subscribers = {
          ...sections.subscribers,
          ...caching,
          source: 'diameter',
          realm: server.local.originRealm,
          host: undefined,
        };
      },
      connect(gateway) {
        const { directory } = context.config;
        if (directory !== undefined)
          files = new SubscriberFiles(resolve(gateway.directory, directory), context.host.clock);
      },
      send(_name, details) {
        for (const [indication, xml] of Object.entries(documentsOf(details))) {
          const key = `${plainDigits(String(details.number))} ${indication}`;
          const sequenceNumber = (changes.get(key)?.sequenceNumber ?? 0) + 1;
          changes.set(key, { xml, sequenceNumber });
          const addressing = subscriptions.get(key);
          if (addressing) notify(addressing, shData(indication, sequenceNumber, xml));
        }
      },
      changed: () => server.changed(),
      state: () => ({ queries, subscriptions: subscriptions.size }),
      stop: () => server.stop(),
    };
  },
  fromTrace: hssFromTrace,
});
