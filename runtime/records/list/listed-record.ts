import { AvpList, type DecodedAvp, isOpened } from '../../protocols/diameter/codec/avp-list.ts';
import { avpLabel, describeValue } from '../../protocols/diameter/codec/describe.ts';
import type { Dictionary } from '../../protocols/diameter/dictionary/dictionary.ts';
import type { FileRecord } from '../format.ts';

/** A record's AVPs as one list. Throws if they are malformed. */
export function avpsOf({ avps }: FileRecord, dictionary: Dictionary): AvpList {
  return new AvpList(Buffer.concat(avps.map(({ data }) => data)), dictionary).check();
}

export function childrenOf({ definition, value }: DecodedAvp): AvpList | undefined {
  return definition && isOpened(definition) ? (value as AvpList) : undefined;
}

/** An AVP's name, which is found at any depth, or its path from the top, such as `/IMS-Information/User-Session-Id`. */
export class AvpSelector {
  readonly names: readonly string[];
  private readonly isPath: boolean;

  constructor(readonly text: string) {
    this.isPath = text.startsWith('/');
    this.names = text.toLowerCase().split('/').filter(Boolean);
  }

  /** The text of each AVP that it selects. A group gives its JSON. */
  valuesIn(avps: AvpList): string[] {
    const values: string[] = [];
    this.collect(avps, 0, values);
    return values;
  }

  private collect(avps: AvpList, matched: number, values: string[]): void {
    for (const avp of avps.entries()) {
      const children = childrenOf(avp);
      if (avpLabel(avp).toLowerCase() !== this.names[matched]) {
        if (children && !this.isPath && matched === 0) this.collect(children, 0, values);
      } else if (matched + 1 === this.names.length) {
        const value = describeValue(avp);
        values.push(typeof value === 'object' ? JSON.stringify(value) : String(value));
      } else if (children) this.collect(children, matched + 1, values);
    }
  }
}
