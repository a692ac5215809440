#!/usr/bin/env node
import { runCli } from './program.ts';

for (const stream of [process.stdout, process.stderr]) {
  // A reader such as `head` may leave early.
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

const status = await runCli(process.argv.slice(2));
// A plugin may have left a timer or a socket open, so the process is ended once its output is written.
process.stdout.write('', () => process.stderr.write('', () => process.exit(status)));
