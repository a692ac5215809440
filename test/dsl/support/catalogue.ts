import type { Catalogue } from '../../../dsl/catalogue.ts';
import { pointsOf } from '../../../dsl/points.ts';

const object = (properties = {}, required = []) => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
});

const feature = (name, rest = {}) => ({
  name,
  summary: '',
  parameters: object(),
  ...{ aliases: [], continuesAt: [], settings: [], requires: [], reads: [], writes: [], selectsPlans: [] },
  ...{ counters: {}, services: [] },
  ...rest,
});

const field = (name, type, rest = {}) => ({ name, type, summary: '', ...rest });
const given = { filledByEngine: true };

/** A small world of its own, so that the language's tests do not change with the built-in features. */
export const catalogue: Catalogue = {
  features: [
    feature('Note', {
      parameters: object({
        text: { type: 'string', default: '' },
        list: { type: 'number' },
        plan: { type: 'boolean' },
      }),
    }),
    feature('Reject', {
      aliases: ['Refuse'],
      parameters: object(
        { status: { type: 'integer', minimum: 400 }, mode: { enum: ['soft', 'hard'], default: 'soft' } },
        ['status'],
      ),
    }),
    feature('Log', { parameters: object({ message: { type: 'string', format: 'template' } }) }),
    feature('Set', {
      parameters: object({ name: { type: 'string', format: 'field-name' }, value: { format: 'field-value' } }),
    }),
    feature('SetPlan', { parameters: object({ id: { type: 'string', format: 'plan-id' } }) }),
    feature('Route', { parameters: object({ list: { type: 'string', format: 'list-name' } }) }),
    feature('ChoosePlan', { selectsPlans: ['gold', 'silver'] }),
    feature('ChooseAnyPlan', { selectsPlans: ['*'] }),
    feature('Lookup', { writes: ['Registered', 'Profile'], settings: ['Lookup'] }),
    feature('Deliver', { requires: ['Profile'] }),
    feature('Announce', { continuesAt: ['response', 'timer'] }),
    feature('Record', { points: pointsOf(['end']) }),
  ],
  fields: [
    field('Registered', 'boolean', { aliases: ['IsRegistered'] }),
    field('Profile', 'object'),
    field('Flag', 'boolean', given),
    field('Called', 'string', given),
    field('Calling', 'string', given),
    field('Status', 'number', given),
    field('Count', 'number', given),
    field('Access', 'enum', { values: ['3GPP', 'WLAN', 'call'], ...given }),
  ],
  predicates: [{ name: 'LegManager.endSession', summary: '' }],
  settings: [
    {
      name: 'Lookup',
      summary: '',
      schema: object({
        timeoutMs: { type: 'integer', default: 100 },
        url: { type: 'string' },
        into: { type: 'string', format: 'field-name' },
      }),
    },
  ],
};
