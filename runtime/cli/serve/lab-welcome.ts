import type { Paint } from '../colour.ts';

/** What to try first in a lab. */
export function labWelcome(adminUrl: string, paint: Paint): string {
  // After `npm start` in a checkout, the command is not on the path.
  const command = process.env.npm_package_name === 'signalbox' ? 'npx signalbox' : 'signalbox';
  const gateway = adminUrl === 'http://127.0.0.1:8080' ? '' : ` --url ${adminUrl}`;
  const tries = [
    ['lab text alice bob "Hello"', 'send a text, and see every message'],
    ['lab call alice bob', 'ring a phone; then "lab answer bob" and "lab hangup alice"'],
    ['trace show last', 'see what the scripts did, line by line'],
    ['lab status', 'list the simulated peers'],
  ].map(([words, meaning]) => [`${command} ${words}${gateway}`, meaning]);
  const width = Math.max(...tries.map(([line = '']) => line.length));
  return [
    '',
    `The lab is up. Open the editor at ${paint('bold', adminUrl)}, or try these in another terminal:`,
    '',
    ...tries.map(([line = '', meaning]) => `  ${paint('bold', line.padEnd(width))}   ${meaning}`),
    '',
    'Save a script, and the next session uses it.',
    '',
  ].join('\n');
}
