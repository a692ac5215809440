/** The layout of the stored data. A gateway refuses a store that carries another version. */
export const FORMAT_VERSION = 1;

/** For a row that stays until it is deleted. */
export const FOREVER = 0;

/** What each CQL type holds. Timestamps are milliseconds since 1970; a set may come back in another order. */
interface ColumnValues {
  text: string;
  uuid: string;
  int: number;
  bigint: number;
  timestamp: number;
  boolean: boolean;
  blob: Buffer;
  'list<text>': readonly string[];
  'set<text>': readonly string[];
}

export type ColumnType = keyof ColumnValues;
export type Row = Readonly<Record<string, unknown>>;
export type Keyspace = 'registrations' | 'routingInfo' | 'gateway';

export interface Table<TableRow extends Row = Row> {
  readonly keyspace: Keyspace;
  readonly name: string;
  /** LMDB stores values in this order, so new columns go at the end. */
  readonly columns: Readonly<Record<string, ColumnType>>;
  readonly partitionKey: string;
  /** Tells the rows of one partition apart. */
  readonly clusteringKey?: string;
  /** A text or number column that every row has, and that `compareAndSet` compares. */
  readonly guard: string;
  /** Never set: it carries the type of the rows. */
  readonly rowType?: TableRow;
}

export type RowOf<T extends Table> = NonNullable<T['rowType']>;

type TypedRow<Columns extends Table['columns'], Mandatory extends keyof Columns> = {
  readonly [Name in Mandatory]: ColumnValues[Columns[Name]];
} & { readonly [Name in Exclude<keyof Columns, Mandatory>]?: ColumnValues[Columns[Name]] | undefined };

export function defineTable<const Columns extends Table['columns'], Mandatory extends keyof Columns & string>(table: {
  readonly keyspace: Keyspace;
  readonly name: string;
  readonly columns: Columns;
  readonly partitionKey: Mandatory;
  readonly clusteringKey?: Mandatory;
  readonly guard: Mandatory;
}): Table<TypedRow<Columns, Mandatory>> {
  return table;
}

export type Guard = string | number;

/** Rows that expire. A write replaces the whole row, and an empty list reads as unset. */
export interface Rows {
  get<R extends Row>(table: Table<R>, partition: string, clustering?: string): Promise<R | undefined>;
  /** The rows of a partition, in no set order. */
  list<R extends Row>(table: Table<R>, partition: string): Promise<R[]>;
  put<R extends Row>(table: Table<R>, row: NoInfer<R>, ttlSeconds: number): Promise<void>;
  /** Writes only if the stored row's guard is `expected`; with `undefined`, only if there is no row. */
  compareAndSet<R extends Row>(
    table: Table<R>,
    row: NoInfer<R>,
    expected: Guard | undefined,
    ttlSeconds: number,
  ): Promise<boolean>;
  delete(table: Table, partition: string, clustering?: string): Promise<void>;
}

export interface Store extends Rows {
  /** Why it cannot serve at present. */
  readonly problem?: string | undefined;
  close(): Promise<void>;
}

export function partitionOf(table: Table, row: Row): string {
  return row[table.partitionKey] as string;
}

export function clusteringOf(table: Table, row: Row): string | undefined {
  return table.clusteringKey === undefined ? undefined : (row[table.clusteringKey] as string);
}

export function formatMismatch(place: string, found: unknown): string {
  return `${place} holds format version ${found}, and this release of Signalbox reads version ${FORMAT_VERSION}`;
}
