import { runCli } from './program.ts';

for (const stream of [process.stdout, process.stderr]) {
  // A reader such as `head` may leave early.
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

runCli(process.argv.slice(2)).then(exit, (error) => {
  console.error(error);
  exit(1);
});

/** A plugin may have left a timer or a socket open, so the process is ended once its output is written. */
function exit(status: number): void {
  process.stdout.write('', () => process.stderr.write('', () => process.exit(status)));
}
