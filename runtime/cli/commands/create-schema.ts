import { resolve } from 'node:path';
import { UserError } from '../../host/errors.ts';
import { loadSetup } from '../../project/setup.ts';
import { schemaStatements } from '../../stores/cassandra/cql.ts';
import { createSchema } from '../../stores/cassandra/create-schema.ts';
import type { StoreConfig } from '../../stores/config.ts';
import { FORMAT_VERSION } from '../../stores/store.ts';
import { ExitStatus, print, UsageError } from '../command.ts';
import { reportErrors } from '../load.ts';

export async function run([folder = '.']: string[], options: { replicas: string; print?: boolean }): Promise<number> {
  const directory = resolve(folder);
  const { setup, diagnostics } = await loadSetup(directory, {});
  if (!setup) {
    reportErrors(diagnostics, directory);
    return ExitStatus.Failed;
  }
  const { cassandra } = setup.config.sections.store as StoreConfig;
  if (!cassandra) throw new UserError('signalbox.yaml has no store.cassandra, and LMDB needs no schema');

  const replicas = readReplicas(options.replicas, cassandra.localDataCenter);
  if (options.print) {
    print(schemaStatements(cassandra.keyspaces, replicas).join(';\n\n').concat(';'));
  } else {
    await createSchema(cassandra, directory, replicas);
    print(`Cassandra has the schema of format version ${FORMAT_VERSION}.`);
  }
  return ExitStatus.Fine;
}

function readReplicas(text: string, localDataCenter: string): Map<string, number> {
  const entries = text.split(',').map((item) => {
    const [, centre = localDataCenter, count] = /^(?:([^=]+)=)?([1-9]\d?)$/.exec(item.trim()) ?? [];
    if (!count) throw new UsageError(`--replicas takes a count, or a list such as london=3,leeds=3, not "${text}"`);
    return [centre, Number(count)] as const;
  });
  const replicas = new Map(entries);
  if (!replicas.has(localDataCenter))
    throw new UsageError(`--replicas leaves out the local data centre, ${localDataCenter}`);
  return replicas;
}
