import { defineSubsystem, type Subsystem } from '../../gateway/subsystem.ts';
import { SIP_SCHEMA, sipProblems } from './config.ts';
import { startSip } from './start.ts';

export const sipSubsystem = defineSubsystem({
  section: 'sip',
  schema: SIP_SCHEMA,
  startsByDefault: true,
  problems: sipProblems,
  start: startSip,
});

export const SIP_SUBSYSTEMS: readonly Subsystem<never>[] = [sipSubsystem];
