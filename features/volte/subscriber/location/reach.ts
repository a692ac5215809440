import type { ListEntry } from 'signalbox';

export interface Reach {
  readonly international: boolean;
  readonly exHomeCountry: boolean;
}

export const NATIONAL: Reach = { international: false, exHomeCountry: false };

export function reachByCountry(home: string, visited: string, destination: string): Reach {
  const international = destination !== visited;
  return { international, exHomeCountry: international && visited !== home && destination !== home };
}

/** `entry` is the row of a prefix list that the number matches, and `mcc` says where the served user is. */
export function reachByPrefix(entry: ListEntry | undefined, mcc: string | undefined): Reach {
  const { mccs, visited, home } = entry?.columns ?? {};
  const international = mcc && mccs ? !mccs.match(/\d{3}/g)?.some((each) => each === mcc) : !isTrue(visited);
  return { international, exHomeCountry: international && !isTrue(home) };
}

/** For a served user at home, who needs no list. */
export function reachFromHome(number: string, countryCode: string): Reach {
  const international = number.startsWith('+') && !number.startsWith(`+${countryCode}`);
  return { international, exHomeCountry: international };
}

function isTrue(cell: string | undefined): boolean {
  return /^(true|yes|y|1|x)$/i.test(cell ?? '');
}
