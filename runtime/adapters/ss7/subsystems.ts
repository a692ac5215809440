import { defineSubsystem, type Subsystem } from '../../gateway/subsystem.ts';
import { startSs7 } from './adapter.ts';
import { problemsOf, SS7_SCHEMA } from './config.ts';

export const SS7_SUBSYSTEM = defineSubsystem({
  section: 'ss7',
  schema: SS7_SCHEMA,
  startsByDefault: false,
  problems: problemsOf,
  start: startSs7,
});

export const SS7_SUBSYSTEMS: readonly Subsystem<never>[] = [SS7_SUBSYSTEM];
