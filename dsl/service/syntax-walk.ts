import type { Body, Statement } from '../syntax/ast.ts';

export function bodiesOf(statement: Statement): Body[] {
  if (statement.kind !== 'if') return 'body' in statement ? [statement.body] : [];
  return [...statement.branches.map(({ body }) => body), ...(statement.otherwise ? [statement.otherwise] : [])];
}

/** At any depth, in the order of the text. */
export function statementsOf({ statements }: Body): Statement[] {
  return statements.flatMap((statement) => [statement, ...bodiesOf(statement).flatMap(statementsOf)]);
}
