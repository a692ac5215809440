import { RECORDS_SUBSYSTEM } from '../../adapters/charging/records.ts';
import { describeAvps, describeDiameter } from '../../protocols/diameter/codec/describe.ts';
import { decodeMessage } from '../../protocols/diameter/codec/message.ts';
import type { LabArea } from '../area.ts';
import { ChargingServer } from './charging-server.ts';
import { Collector } from './collector.ts';

export const CHARGING_LAB: LabArea = {
  peers: [ChargingServer, Collector],
  // Charging describes a short message, but never holds its text.
  wires: [
    { protocol: 'diameter', decode: (bytes) => describeDiameter(decodeMessage(bytes)), hideText: (bytes) => bytes },
  ],
  subscribers: [
    { properties: { balance: { type: 'integer', description: 'The opening balance at the charging server.' } } },
  ],
  probes: [
    {
      key: 'records',
      summary: 'The charging records written so far, each as its AVPs by name.',
      watch(gateway) {
        const records: unknown[] = [];
        gateway.running(RECORDS_SUBSYSTEM)?.listeners.push((record) => records.push(describeAvps(record)));
        return () => records;
      },
    },
  ],
  lab: ({ charging, accounting, ss7 }) => ({
    peers: { ...((charging || ss7) && { ocs: {} }), ...(accounting && { cdf: {} }) },
  }),
  isolate(sections) {
    delete sections.records?.directory;
    if (sections.diameter) sections.diameter = { ...sections.diameter, peers: [], listen: [], tls: {} };
  },
};
