import Papa from 'papaparse';
import type { AvpList } from '../../protocols/diameter/codec/avp-list.ts';
import { describeAvps } from '../../protocols/diameter/codec/describe.ts';
import type { FileFooter, FileHeader, FileRecord } from '../format.ts';
import type { AvpSelector } from './listed-record.ts';

/** How entries are printed. Each gives whole lines. */
export interface Form {
  /** Once, before all files. */
  readonly heading?: string;
  header?(header: FileHeader): string;
  record(record: FileRecord, avps: AvpList): string;
  footer?(footer: FileFooter): string;
}

export function isoTime(timeMs: number): string {
  return new Date(timeMs).toISOString();
}

export const JSON_LINES_FORM: Form = {
  record: ({ timeMs }, avps) => `${JSON.stringify({ time: isoTime(timeMs), avps: describeAvps(avps) })}\n`,
};

export const DEFAULT_COLUMNS = [
  'OC-Session-Start-Time',
  'OC-Session-Established-Time',
  'OC-Session-End-Time',
  'OC-Plan-Id',
  'OC-Service-Type',
  'Subscription-Id-Data',
  'Calling-Party-Address',
  'Called-Party-Address',
  'Originator-Received-Address/Address-Data',
  'Recipient-Address/Address-Data',
  'Number-Of-Messages-Sent',
  'IMS-Charging-Identifier',
  'OC-Call-Id',
  'Cause-Code',
  'OC-Submit-Report-Type',
  'OC-MT-PS-Delivery-Result',
  'OC-MT-CS-Delivery-Result',
  'OC-Charging-Result',
  'OC-OCS-Session-Id',
  'OC-Cumulative-Sent-Used',
];

/** What a spreadsheet would run. A plain negative number is safe, and stays a number. */
const FORMULA = /^(?!-\d+$)(?:\s*[=+\-@＝＋－＠]|[\t\r\n])/;
/** A spreadsheet that is set to split at semicolons or tabs starts a cell there too. */
const INNER_FORMULA = /([;\t\r\n][ "]*)(?=[=+\-@])/g;

export function csvForm(columns: readonly AvpSelector[]): Form {
  const row = (cells: string[]) =>
    `${Papa.unparse([cells.map((cell) => cell.replace(INNER_FORMULA, "$1'"))], { escapeFormulae: FORMULA })}\r\n`;
  return {
    heading: row(['time', ...columns.map(({ text }) => text)]),
    record: ({ timeMs }, avps) => row([isoTime(timeMs), ...columns.map((column) => column.valuesIn(avps).join(' '))]),
  };
}
