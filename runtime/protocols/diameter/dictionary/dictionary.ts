import { BASE_AVPS } from './base.ts';
import { CREDIT_CONTROL_AVPS } from './credit-control.ts';
import { type AvpDefinition, type AvpTable, DiameterVendor } from './definition.ts';
import { OPENCLOUD_AVPS } from './opencloud.ts';
import { TGPP_CHARGING_AVPS } from './tgpp-charging.ts';
import { TGPP_SH_AVPS } from './tgpp-sh.ts';

export type StandardAvps = typeof BASE_AVPS &
  typeof CREDIT_CONTROL_AVPS &
  typeof TGPP_CHARGING_AVPS &
  typeof TGPP_SH_AVPS &
  typeof OPENCLOUD_AVPS;

/** Finds AVPs by name, for writing, and by vendor and code, for reading. A later definition replaces an earlier one. */
export class Dictionary {
  private readonly byName = new Map<string, AvpDefinition>();
  private readonly byVendor = new Map<number, Map<number, AvpDefinition>>();

  constructor(readonly definitions: readonly AvpDefinition[]) {
    for (const definition of definitions) {
      const byCode = this.byVendor.get(definition.vendor) ?? new Map();
      this.byVendor.set(definition.vendor, byCode.set(definition.code, definition));
      this.byName.set(definition.name, definition);
    }
  }

  named(name: string): AvpDefinition | undefined {
    return this.byName.get(name);
  }

  find(vendor: number, code: number): AvpDefinition | undefined {
    return this.byVendor.get(vendor)?.get(code);
  }

  with(definitions: readonly AvpDefinition[]): Dictionary {
    return definitions.length === 0 ? this : new Dictionary([...this.definitions, ...definitions]);
  }
}

/** The standard AVPs that a receiver may ignore, and that so go without the M bit. */
const INFORMATIONAL = new Set([
  'Firmware-Revision',
  'Product-Name',
  'Error-Message',
  'Error-Reporting-Host',
  'DRMP',
  'CC-Correlation-Id',
  'User-Equipment-Info',
  'User-Equipment-Info-Type',
  'User-Equipment-Info-Value',
  'Session-Priority',
  'Supported-Features',
  'Feature-List-ID',
  'Feature-List',
  'Wildcarded-PSI',
  'Wildcarded-IMPU',
  'Identity-Set',
  'Expiry-Time',
  'Send-Data-Indication',
  'One-Time-Notification',
  'Requested-Nodes',
  'Serving-Node-Indication',
  'Repository-Data-ID',
  'Sequence-Number',
  'Pre-paging-Supported',
  'Local-Time-Zone-Indication',
  'UDR-Flags',
]);

function definitionsOf(table: AvpTable, vendor: number): AvpDefinition[] {
  return Object.entries(table).map(([name, [code, type]]) => ({
    name,
    code,
    vendor,
    type: typeof type === 'string' ? type : 'Enumerated',
    mandatory: vendor !== DiameterVendor.OpenCloud && !INFORMATIONAL.has(name),
    values: typeof type === 'string' ? undefined : type,
  }));
}

export const STANDARD_DICTIONARY = new Dictionary([
  ...definitionsOf(BASE_AVPS, 0),
  ...definitionsOf(CREDIT_CONTROL_AVPS, 0),
  ...definitionsOf(TGPP_CHARGING_AVPS, DiameterVendor.TGPP),
  ...definitionsOf(TGPP_SH_AVPS, DiameterVendor.TGPP),
  ...definitionsOf(OPENCLOUD_AVPS, DiameterVendor.OpenCloud),
]);
