import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { kindOf } from '../../../dsl/text/file-kinds.ts';
import { UserError } from '../../host/errors.ts';
import { parseDuration } from '../../lab/behaviour.ts';
import { toPcap } from '../../tracing/pcap.ts';
import type { ActiveTraceRule, SavedTest, Trace, TraceList } from '../../tracing/trace.ts';
import { summaryLine, traceLines } from '../../tracing/trace-text.ts';
import { ExitStatus, plural, print, printJson, UsageError } from '../command.ts';
import { AdminClient, RefusalError, type RemoteOptions } from '../remote/admin-client.ts';
import { pollUntilInterrupted } from '../remote/polling.ts';

interface Options extends RemoteOptions {
  readonly number?: string;
  readonly plan?: string;
  readonly sample?: string;
  readonly for: string;
  readonly withText?: boolean;
  readonly messages?: boolean;
  readonly format?: 'text' | 'json';
  readonly keepNumbers?: boolean;
}

export async function on(_operands: string[], options: Options): Promise<number> {
  const rule = ruleOf(options);
  const gateway = await AdminClient.for('.', options);
  print(describe(await gateway.request('/api/tracing', rule)));
  return ExitStatus.Fine;
}

export async function off(_operands: string[], options: Options): Promise<number> {
  const gateway = await AdminClient.for('.', options);
  const { removed } = await gateway.request<{ removed: number }>('/api/tracing', undefined, 'DELETE');
  print(`Tracing is off; ${plural(removed, 'rule')} removed.`);
  return ExitStatus.Fine;
}

export async function follow(_operands: string[], options: Options): Promise<number> {
  const wanted = ruleOf(options);
  const gateway = await AdminClient.for('.', options);
  let { cursor } = await gateway.request<TraceList>('/api/traces');
  const rule = await gateway.request<ActiveTraceRule>('/api/tracing', wanted);
  process.stderr.write(`${describe(rule)} Ctrl-C ends.\n`);
  await pollUntilInterrupted(wanted.lifetimeSeconds * 1000, async () => {
    const list = await gateway.request<TraceList>(`/api/traces?after=${cursor}&rule=${rule.id}`);
    cursor = list.cursor;
    for (const trace of await heldTraces(gateway, list)) {
      print(options.format === 'json' ? JSON.stringify(trace) : `${drawn(trace, options)}\n`);
    }
  });
  await gateway.request(`/api/tracing/${rule.id}`, undefined, 'DELETE');
  return ExitStatus.Fine;
}

export async function list(_operands: string[], options: Options): Promise<number> {
  const gateway = await AdminClient.for('.', options);
  const { traces } = await gateway.request<TraceList>('/api/traces');
  const { rules } = await gateway.request<{ rules: ActiveTraceRule[] }>('/api/tracing');
  const state = rules.length > 0 ? rules.map(describe) : ['Tracing is off; "signalbox trace on" starts it.'];
  if (options.format === 'json') printJson({ traces, rules });
  else print([...traces.map(summaryLine), ...state].join('\n'));
  return ExitStatus.Fine;
}

export async function show([id = 'last']: string[], options: Options): Promise<number> {
  const trace = await traceOf(await AdminClient.for('.', options), id);
  if (options.format === 'json') printJson(trace);
  else print(drawn(trace, options));
  return ExitStatus.Fine;
}

export async function pcap([file = '', ...ids]: string[], options: Options): Promise<number> {
  const gateway = await AdminClient.for('.', options);
  const traces = await (ids.length > 0
    ? Promise.all(ids.map((id) => traceOf(gateway, id)))
    : heldTraces(gateway, await gateway.request('/api/traces')));
  if (traces.length === 0) throw new UserError('no session has been traced yet');
  await writeFile(file, toPcap(traces));
  print(`Wrote ${plural(traces.length, 'session')} to ${file}.`);
  return ExitStatus.Fine;
}

export async function save([id = '', file]: string[], options: Options): Promise<number> {
  if (file && kindOf(basename(file)) !== 'test') throw new UsageError('the name of a test file ends in .test.yaml');
  if (file && existsSync(file)) throw new UserError(`${file} exists already`);
  const gateway = await AdminClient.for('.', options);
  const path = `/api/traces/${encodeURIComponent(id)}/test?keepNumbers=${options.keepNumbers ?? false}`;
  const { text, standIns } = await gateway.request<SavedTest>(path);
  if (file) {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, text, { flag: 'wx' });
  }
  print(file ? `Wrote ${file}.` : text.trimEnd());
  for (const [number, standIn] of Object.entries(standIns))
    process.stderr.write(`In the test, ${standIn} stands for ${number}.\n`);
  return ExitStatus.Fine;
}

function traceOf(gateway: AdminClient, id: string): Promise<Trace> {
  return gateway.request(`/api/traces/${encodeURIComponent(id)}`);
}

/** On a busy gateway, a trace may be pushed out between being listed and being read. */
async function heldTraces(gateway: AdminClient, { traces }: TraceList): Promise<Trace[]> {
  const held: Trace[] = [];
  for (const { id } of traces) {
    try {
      held.push(await traceOf(gateway, id));
    } catch (error) {
      if (!(error instanceof RefusalError && error.status === 404)) throw error;
    }
  }
  return held;
}

function drawn(trace: Trace, { messages }: Options): string {
  return traceLines(trace, { withMessages: messages }).join('\n');
}

function ruleOf({ number, plan, sample: written, for: time, withText }: Options) {
  const sample = written?.endsWith('%') ? Number(written.slice(0, -1)) / 100 : Number(written ?? 1);
  if (!(sample > 0 && sample <= 1)) throw new UsageError('--sample takes a share such as 0.01 or 1%');
  const lifetimeSeconds = parseDuration(time) / 1000;
  if (!(lifetimeSeconds > 0)) throw new UsageError('--for takes a time with its unit, such as 30s or 2h');
  return { number, plan, sample, withText, lifetimeSeconds };
}

function describe({ number, plan, sample = 1, withText, expiresAt }: ActiveTraceRule): string {
  const words = [
    sample < 1 ? `Tracing ${Number((sample * 100).toPrecision(3))}% of sessions` : 'Tracing every session',
    number && `from or to ${number}`,
    plan && `on the plan ${plan}`,
    withText && 'with message text',
    expiresAt && `until ${new Date(expiresAt).toISOString()}`,
  ];
  return `${words.filter(Boolean).join(' ')}.`;
}
