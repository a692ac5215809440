import type { CassandraConfig } from '../config.ts';
import { FORMAT_VERSION, type Table } from '../store.ts';
import { FORMAT, FORMAT_ROW, TABLES } from '../tables.ts';

// Only names from the source and from checked settings become CQL text. Every value is bound.

type Keyspaces = CassandraConfig['keyspaces'];

export interface TableStatements {
  /** The columns that `put` sets, in the order of its markers. */
  readonly valueColumns: readonly string[];
  readonly get: string;
  readonly list: string;
  readonly put: string;
  readonly putIfAbsent: (columns: readonly string[]) => string;
  readonly putIfEqual: string;
  readonly delete: string;
}

export function statementsOf(table: Table, keyspaces: Keyspaces): TableStatements {
  const name = qualified(table, keyspaces);
  const keys = keyColumns(table);
  const columns = Object.keys(table.columns);
  const valueColumns = columns.filter((column) => !keys.includes(column));
  const bound = (names: string[], separator: string) => names.map((column) => `${column} = ?`).join(separator);
  const select = `SELECT ${columns.join(', ')} FROM ${name}`;
  const put = `UPDATE ${name} USING TTL ? SET ${bound(valueColumns, ', ')} WHERE ${bound(keys, ' AND ')}`;
  return {
    valueColumns,
    get: `${select} WHERE ${bound(keys, ' AND ')}`,
    list: `${select} WHERE ${table.partitionKey} = ?`,
    put,
    putIfAbsent: (given) =>
      `INSERT INTO ${name} (${given.join(', ')}) VALUES (${given.map(() => '?').join(', ')}) IF NOT EXISTS USING TTL ?`,
    putIfEqual: `${put} IF ${table.guard} = ?`,
    delete: `DELETE FROM ${name} WHERE ${bound(keys, ' AND ')}`,
  };
}

/** Creates what is missing, and changes nothing that exists. `replicas` is the count for each data centre. */
export function schemaStatements(keyspaces: Keyspaces, replicas: ReadonlyMap<string, number>): string[] {
  const factors = [...replicas].map(([centre, count]) => `'${centre.replaceAll("'", "''")}': ${count}`);
  const replication = `{'class': 'NetworkTopologyStrategy', ${factors.join(', ')}}`;
  const createTable = (table: Table) => {
    const columns = Object.entries(table.columns).map(([column, type]) => `  ${column} ${type},\n`);
    const key = `  PRIMARY KEY (${keyColumns(table).join(', ')})\n`;
    return `CREATE TABLE IF NOT EXISTS ${qualified(table, keyspaces)} (\n${columns.join('')}${key})`;
  };
  return [
    ...[...new Set(Object.values(keyspaces))].map(
      (keyspace) => `CREATE KEYSPACE IF NOT EXISTS "${keyspace}" WITH replication = ${replication}`,
    ),
    ...TABLES.map(createTable),
    `INSERT INTO ${qualified(FORMAT, keyspaces)} (name, version) VALUES ('${FORMAT_ROW}', ${FORMAT_VERSION}) IF NOT EXISTS`,
  ];
}

function qualified(table: Table, keyspaces: Keyspaces): string {
  return `"${keyspaces[table.keyspace]}".${table.name}`;
}

function keyColumns({ partitionKey, clusteringKey }: Table): string[] {
  return clusteringKey === undefined ? [partitionKey] : [partitionKey, clusteringKey];
}
