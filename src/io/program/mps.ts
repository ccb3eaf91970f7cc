import type { NamedProgram } from './named.js';

/** Free MPS. Solvers agree on no way to ask for a maximum there, so the file minimises the loss. */
export function* mpsLines({ legend, columns, rows }: NamedProgram): Generator<string> {
  yield '* This file minimises the loss: its optimum is minus the profit.';
  for (const line of legend) yield `* ${line}`;
  // CBC reads fixed columns unless it is told otherwise here.
  yield 'NAME haulbench FREE';
  yield 'ROWS';
  yield ' N loss';
  for (const { name, sense } of rows) yield ` ${sense === '=' ? 'E' : 'L'} ${name}`;

  const entries = columns.map((): string[] => []);
  for (const row of rows) {
    for (const [entry, column] of row.columns.entries()) entries[column].push(`${row.name} ${row.coefficients[entry]}`);
  }
  yield 'COLUMNS';
  yield " whole 'MARKER' 'INTORG'";
  for (const [column, { name, reward }] of columns.entries()) {
    yield ` ${name} loss ${0 - reward}`;
    for (const entry of entries[column]) yield ` ${name} ${entry}`;
  }
  yield " whole 'MARKER' 'INTEND'";
  yield 'RHS';
  for (const { name, limit } of rows) if (limit !== 0) yield ` rhs ${name} ${limit}`;
  yield 'BOUNDS';
  for (const { name, upper } of columns) yield ` ${upper === 0 ? 'FX' : 'UP'} bound ${name} ${upper}`;
  yield 'ENDATA';
}
