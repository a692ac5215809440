import { pino } from 'pino';
import type { Logger } from '../../host/logger.ts';
import type { GatewayConfig } from '../../project/gateway-config.ts';
import { type Paint, painterFor, printable } from '../colour.ts';

const LEVEL_COLOURS = { debug: 'gray', info: 'green', warn: 'yellow', error: 'red' } as const;

interface LogRecord {
  readonly time: string;
  readonly level: keyof typeof LEVEL_COLOURS;
  readonly msg?: string;
  readonly err?: { readonly stack?: string };
}

/** Writes to standard error: a JSON object a line, or the same as text for a person. */
export function createLogger({ level, format }: GatewayConfig['log']): Logger {
  const paint = painterFor(process.stderr);
  const isText = format === 'auto' ? process.stderr.isTTY : format === 'text';
  const asText = { write: (line: string) => process.stderr.write(formatRecord(JSON.parse(line), paint)) };
  return pino(
    {
      level,
      base: null,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    isText ? asText : process.stderr,
  );
}

export function formatRecord({ time, level, msg = '', err, ...details }: LogRecord, paint: Paint): string {
  const clock = new Date(time).toTimeString().slice(0, 8) + time.slice(19, 23);
  const pairs = Object.entries(details).map(
    ([name, value]) => ` ${paint('dim', `${name}=`)}${printable(formatValue(value))}`,
  );
  const stack = (err?.stack?.split('\n') ?? []).map((line) => `\n    ${printable(line)}`);
  const heading = `${paint('dim', clock)} ${paint(LEVEL_COLOURS[level], level.toUpperCase().padEnd(5))}`;
  return `${heading} ${printable(msg)}${pairs.join('')}${stack.join('')}\n`;
}

function formatValue(value: unknown): string {
  const isWord = (item: unknown) => typeof item === 'string' && /^[^\s"=,]+$/.test(item);
  return isWord(value) || (Array.isArray(value) && value.length > 0 && value.every(isWord))
    ? String(value)
    : JSON.stringify(value);
}
