import type { PredicateInfo } from '../../dsl/catalogue.ts';
import type { Session } from './session.ts';

export interface Predicate extends PredicateInfo {
  readonly kind: 'predicate';
  test(session: Session): boolean;
}

/** Declares a condition that scripts can test by its dotted name. */
export function definePredicate(declaration: Omit<Predicate, 'kind'>): Predicate {
  return { kind: 'predicate', ...declaration };
}
