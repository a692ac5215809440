import { parentPort, workerData } from 'node:worker_threads';
import type { ListTable } from '../../../dsl/lists/list-table.ts';
import { Compiler } from '../../../dsl/project.ts';
import type { CompileRequest, CompileResponse } from './background-compiler.ts';

const compiler = new Compiler(workerData.catalogue);
const files = new Map<string, string>();
const handedOver = new WeakSet<ListTable>();

parentPort?.on('message', ({ changes, revision }: CompileRequest) => {
  for (const [path, text] of Object.entries(changes)) {
    if (text === null) files.delete(path);
    else files.set(path, text);
  }
  const { diagnostics, image } = compiler.compile(Object.fromEntries(files), { revision });
  const all = [...(image?.configuration.tables ?? [])];
  const tables = new Map(all.filter(([, table]) => !handedOver.has(table)));
  for (const table of tables.values()) handedOver.add(table);

  const response: CompileResponse = {
    diagnostics,
    image: image && { ...image, configuration: { ...image.configuration, tables } },
    unchangedLists: all.map(([path]) => path).filter((path) => !tables.has(path)),
  };
  // This thread never looks an address up, so the arrays move instead of being copied.
  const arrays = [...tables.values()].flatMap(({ characters, starts, slots, cellStarts }) => [
    characters,
    starts,
    slots,
    cellStarts,
  ]);
  if (image) arrays.push(image.routines.bytes, image.plans.bytes);
  parentPort?.postMessage(
    response,
    arrays.map(({ buffer }) => buffer as ArrayBuffer),
  );
});
