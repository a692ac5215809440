/** What the fixtures of version 1 hold. They are never written again, so these values never change. */
import { defineCollection } from 'signalbox';

export const WRITTEN_AT = Date.UTC(2030, 0, 1, 12);
export const NODE = { name: 'east', id: 7 };
export const MSISDN = '447700900002';

export const REGISTRATION = {
  callId: 'register-1@ims.example.com',
  publicIds: ['sip:+447700900002@ims.example.com', 'tel:+447700900002'],
  privateId: '001010000000002@ims.example.com',
  contacts: ['<sip:bob@192.0.2.1>;+g.3gpp.smsip;pub-gruu="sip:bob@ims.example.com;gr=1"'],
  createdAt: WRITTEN_AT - 1000,
  expiresSeconds: 3600,
  expiresAt: WRITTEN_AT + 3_600_000,
  visitedNetworkId: 'visited.example.net',
  accessNetworkInfo: ['3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=0010100010000001'],
  correlationMsisdn: MSISDN,
  atcfManagementUri: 'sip:management@atcf.example.net',
  atcfPathUri: 'sip:path@atcf.example.net',
};

const international = (digits) => ({ digits, nature: 1, plan: 1 });

export const CORRELATION_IMSI = '001019000000001';
export const ROUTE = {
  version: 3,
  argument: { msisdn: international(MSISDN), smRpPri: true, serviceCentreAddress: international('447700900100') },
  result: { imsi: '001010000000002', locationInfoWithLmsi: { networkNodeNumber: international('447700900108') } },
};

export const PROFILES = defineCollection({ name: 'example.profiles', version: 1 });
export const PROFILE = { name: 'Zoë', limits: [1, 2.5], barred: false };

export const RECORDS = [
  {
    'OC-Plan-Id': 'MOFSM',
    'OC-Submit-Report-Type': 'SUCCESS',
    'OC-Charging-Result': -1,
    'Subscription-Id': { 'Subscription-Id-Type': 'END_USER_E164', 'Subscription-Id-Data': MSISDN },
  },
  {
    'OC-Session-End-Time': new Date('2040-02-29T23:59:59Z'),
    'OC-Charging-Instance': { 'OC-Session-Counter': { 'OC-Cumulative-Granted': 2n ** 53n + 1n } },
  },
];

/** Two revisions of one project. */
export const FIRST_FILES = { 'main.featurescript': 'plan "::::" {}\n', 'lists/barred.csv': '447700900003\n' };
export const CHANGES = { 'main.featurescript': '// Zoë’s plan\nplan "::::" {}\n', 'lists/barred.csv': null };

export const DEPLOYED = { time: '2030-01-01T12:05:00.000Z', author: 'ci', message: 'Lift the bar' };

export const CANARY = { percent: 5, numbers: [MSISDN], thresholdPercent: 2, minFailures: 10, startedAt: DEPLOYED.time };
