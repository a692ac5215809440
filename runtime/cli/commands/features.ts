import { resolve } from 'node:path';
import { findProject } from '../../project/find-project.ts';
import { loadSetup } from '../../project/setup.ts';
import { painterFor } from '../colour.ts';
import { ExitStatus, print, printJson } from '../command.ts';
import { reportErrors } from '../load.ts';
import { featureReference } from '../reference/features.ts';

export async function run([folder]: string[], { format }: { format: 'text' | 'json' | 'markdown' }): Promise<number> {
  const project = folder ?? findProject('.');
  const directory = resolve(project ?? '.');
  const { setup, diagnostics } = await loadSetup(directory, project ? {} : { gatewayFile: '' });
  if (!setup) {
    reportErrors(diagnostics, directory);
    return ExitStatus.Failed;
  }

  const { catalogue } = setup.plugins;
  const features = catalogue.features.toSorted((a, b) => a.name.localeCompare(b.name, 'en'));
  if (format === 'markdown') {
    process.stdout.write(featureReference({ ...catalogue, features }));
  } else if (format === 'json') {
    const settingsNamed = (name: string) => catalogue.settings.find((info) => info.name === name);
    printJson(features.map((feature) => ({ ...feature, settings: feature.settings.map(settingsNamed) })));
  } else {
    const paint = painterFor(process.stdout);
    const width = Math.max(...features.map(({ name }) => name.length));
    for (const { name, summary } of features) print(`${paint('bold', name.padEnd(width))}  ${summary}`);
  }
  return ExitStatus.Fine;
}
