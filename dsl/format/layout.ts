import type { Body, Declaration, Statement } from '../syntax/ast.ts';
import type { Range } from '../syntax/source.ts';

/** What the syntax tree says about where lines go, by the offsets of tokens. */
export class Layout {
  /** Where a declaration, block or statement starts. */
  readonly lineStarts = new Set<number>();
  /** Where a declaration ends. */
  readonly paragraphEnds = new Set<number>();
  /** Where a parameter or a further point starts. */
  readonly wraps = new Set<number>();
  /** Plan blocks that hold one plain statement, by where they start. They go on one line if they fit. */
  readonly shortBlocks = new Map<number, Range>();

  constructor(declarations: readonly Declaration[]) {
    for (const declaration of declarations) {
      this.lineStarts.add(declaration.start);
      this.paragraphEnds.add(declaration.end);
      if (declaration.kind === 'script') this.body(declaration.body);
      for (const block of declaration.kind === 'plan' ? declaration.blocks : []) {
        const [only, second] = block.body.statements;
        this.lineStarts.add(block.start);
        for (const point of block.points.slice(1)) this.wraps.add(point.start);
        if (only && !second && bodiesOf(only).length === 0) this.shortBlocks.set(block.start, block);
        this.body(block.body);
      }
    }
  }

  private body({ statements }: Body): void {
    for (const statement of statements) {
      this.lineStarts.add(statement.start);
      if ('parameters' in statement) for (const { name } of statement.parameters) this.wraps.add(name.start);
      for (const body of bodiesOf(statement)) this.body(body);
    }
  }
}

function bodiesOf(statement: Statement): Body[] {
  if (statement.kind !== 'if') return 'body' in statement ? [statement.body] : [];
  return [...statement.branches.map(({ body }) => body), ...(statement.otherwise ? [statement.otherwise] : [])];
}
