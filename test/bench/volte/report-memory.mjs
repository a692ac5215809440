// Loaded into the gateway under test: on SIGURG, collects garbage and prints what is still held.
// Set HEAP_SNAPSHOT to a file name to see what that is.
import { writeHeapSnapshot } from 'node:v8';

process.on('SIGURG', async () => {
  for (let round = 0; round < 3; round++) {
    globalThis.gc();
    // Buffers are freed a moment after the collection.
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  const { heapUsed, external } = process.memoryUsage();
  if (process.env.HEAP_SNAPSHOT) writeHeapSnapshot(process.env.HEAP_SNAPSHOT);
  console.log(`holds ${heapUsed + external} bytes`);
});
