import type { NamedProgram } from './named.js';

const term = (coefficient: number, name: string): string =>
  `  ${coefficient < 0 ? '-' : '+'} ${Math.abs(coefficient)} ${name}`;

/** The CPLEX LP format. A term has its own line, since readers limit a line's length. */
export function* lpLines({ legend, columns, rows }: NamedProgram): Generator<string> {
  for (const line of legend) yield `\\ ${line}`;
  yield 'Maximize';
  yield ' profit:';
  for (const { name, reward } of columns) yield term(reward, name);
  yield 'Subject To';
  for (const row of rows) {
    yield ` ${row.name}:`;
    for (const [entry, column] of row.columns.entries()) yield term(row.coefficients[entry], columns[column].name);
    yield `  ${row.sense} ${row.limit}`;
  }
  yield 'Bounds';
  for (const { name, upper } of columns) yield ` 0 <= ${name} <= ${upper}`;
  yield 'General';
  for (const { name } of columns) yield ` ${name}`;
  yield 'End';
}
