import { LimitedAdmission, type Limits } from './admission.ts';
import { samplesOf } from './metrics.ts';
import type { Subsystem } from './subsystem.ts';

const bound = (description: string) => ({ type: 'integer', minimum: 1, description });

export const limitsSubsystem: Subsystem<Limits> = {
  section: 'limits',
  schema: {
    type: 'object',
    description: 'When new sessions are refused, with 503 and Retry-After or a TCAP abort.',
    properties: {
      maxSessions: { ...bound('The most sessions at one time.'), default: 100_000 },
      maxSessionsPerSecond: bound('The most new sessions a second; no limit if left out.'),
      maxSessionsPerSecondPerPeer: bound('The same for each SIP source address or calling global title.'),
      overloadAfterMs: {
        ...bound('How long the gateway may stay behind with its input before it counts as overloaded.'),
        default: 400,
      },
    },
    additionalProperties: false,
  },
  startsByDefault: true,
  async start(limits, { engine }) {
    const admission = new LimitedAdmission(engine, limits);
    engine.admission = admission;
    return {
      metrics: [
        {
          name: 'sessions_refused_total',
          type: 'counter',
          help: 'New sessions that a limit turned away.',
          read: () => samplesOf('limit', Object.entries(admission.refused)),
        },
        {
          name: 'overloaded',
          type: 'gauge',
          help: '1 while more work arrives than the gateway can do.',
          read: () => Number(admission.isOverloaded),
        },
      ],
      async stop() {},
    };
  },
};
