import type { FieldInfo } from '../../dsl/catalogue.ts';
import type { AddressList } from '../../dsl/program.ts';
import type { Session } from './session.ts';

/** Turns the names in a feature's parameters and settings into handles, so that `run` looks nothing up. */
export interface ProjectNames {
  /** For a value whose schema has the format `field-name`. */
  field(name: string): FieldHandle;
  /** For a value whose schema has the format `template`. Unset fields read as empty text. */
  template(text: string, escapeValue?: (value: string) => string): (session: Session) => string;
  /** The list that has this name under the session's selection key, if there is one. */
  list(name: string): (session: Session) => AddressList | undefined;
}

export interface FieldHandle {
  readonly info: FieldInfo;
  get(session: Session): unknown;
  /** Throws when the value is not of the field's type. */
  set(session: Session, value: unknown): void;
}
