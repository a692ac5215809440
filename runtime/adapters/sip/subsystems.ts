import type { Subsystem } from '../../gateway/subsystem.ts';
import { SIP_SCHEMA, type SipConfig, sipProblems } from './config.ts';
import { type RunningSip, startSip } from './start.ts';

export const sipSubsystem: Subsystem<SipConfig, RunningSip> = {
  section: 'sip',
  schema: SIP_SCHEMA,
  startsByDefault: true,
  problems: sipProblems,
  start: startSip,
};

export const SIP_SUBSYSTEMS: readonly Subsystem<never>[] = [sipSubsystem];
