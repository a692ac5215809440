import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { nearest } from '../../../dsl/text/nearest.ts';
import { messageOf } from '../../host/errors.ts';
import type { AvpList } from '../../protocols/diameter/codec/avp-list.ts';
import type { Dictionary } from '../../protocols/diameter/dictionary/dictionary.ts';
import { csvForm, DEFAULT_COLUMNS, type Form, JSON_LINES_FORM } from '../../records/list/form.ts';
import { AvpSelector } from '../../records/list/listed-record.ts';
import { printable, textForm } from '../../records/list/text-form.ts';
import { DEFAULT_SIZE_LIMIT } from '../../records/scanner.ts';
import { UsageError } from '../command.ts';

export interface ListOptions {
  readonly format: 'text' | 'jsonl' | 'csv';
  readonly columns?: string;
  readonly header: boolean;
  readonly footer: boolean;
  readonly protocol: boolean;
  readonly ignoreError?: boolean;
  readonly listIcids?: boolean;
  readonly filterByIcid?: string;
  readonly cdrFilter?: string[];
  readonly outputFile?: string;
  readonly sizeLimit?: string;
  readonly extensionAvps?: string[];
}

const ICID = new AvpSelector('IMS-Charging-Identifier');

export function formOf(options: ListOptions, dictionary: Dictionary): Form {
  if (options.columns !== undefined && options.format !== 'csv') throw new UsageError('--columns needs --format csv');
  if (options.listIcids) return icidForm();
  if (options.format === 'jsonl') return JSON_LINES_FORM;
  if (options.format === 'text') return textForm(options.protocol);
  return csvForm((options.columns?.split(',') ?? DEFAULT_COLUMNS).map((text) => selectorOf(text.trim(), dictionary)));
}

function icidForm(): Form {
  const seen = new Set<string>();
  const firstTime = (icid: string) => !seen.has(icid) && seen.add(icid);
  return {
    record: (_record, avps) =>
      ICID.valuesIn(avps)
        .filter(firstTime)
        .map((icid) => `${printable(icid)}\n`)
        .join(''),
  };
}

/** A record must pass every filter. */
export function filterOf(
  { cdrFilter = [], filterByIcid }: ListOptions,
  dictionary: Dictionary,
): (avps: AvpList) => boolean {
  const tests = cdrFilter.map((text) => {
    const [, field, source] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
    if (field === undefined || source === undefined)
      throw new UsageError(`--cdr-filter takes FIELD=REGEX, not "${text}"`);
    const selector = selectorOf(field, dictionary);
    const pattern = patternOf(source);
    return (avps: AvpList) => selector.valuesIn(avps).some((value) => pattern.test(value));
  });
  if (filterByIcid !== undefined) tests.push((avps) => ICID.valuesIn(avps).includes(filterByIcid));
  return (avps) => tests.every((test) => test(avps));
}

export function sizeLimitOf({ sizeLimit = String(DEFAULT_SIZE_LIMIT) }: ListOptions): number {
  if (!/^[1-9]\d*$/.test(sizeLimit)) throw new UsageError(`--size-limit takes a number of bytes, not "${sizeLimit}"`);
  return Number(sizeLimit);
}

/** A folder stands for the files in it that have this kind of name, in order. */
export function expandFolders(paths: readonly string[], name: RegExp): string[] {
  return paths.flatMap((path) => {
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return path;
    return readdirSync(path)
      .filter((each) => name.test(each) && !each.startsWith('.'))
      .sort()
      .map((each) => join(path, each));
  });
}

function patternOf(source: string): RegExp {
  try {
    return new RegExp(source);
  } catch (error) {
    throw new UsageError(`--cdr-filter: ${messageOf(error)}`);
  }
}

/** A misspelt name would select nothing, and look like a clean result. */
function selectorOf(text: string, dictionary: Dictionary): AvpSelector {
  const known = dictionary.definitions.map(({ name }) => name);
  const names = text.split('/').filter(Boolean);
  const unknown =
    names.length === 0
      ? text
      : names.find(
          (name) => !/^AVP-\d+-\d+$/i.test(name) && !known.some((each) => each.toLowerCase() === name.toLowerCase()),
        );
  if (unknown === undefined) return new AvpSelector(text);
  const guess = nearest(unknown, known);
  throw new UsageError(`there is no AVP "${unknown}"${guess ? `; did you mean ${guess}?` : ''}`);
}
