import { expect, test } from 'vitest';
import { rowsOf } from '../../test/report-support.js';
import { paperTable } from './paper-table.js';

const zeros = (count) => new Array(count).fill(0);
const tableOf = (gaps, more) => paperTable([...rowsOf('ilp', zeros(10), more), ...rowsOf('adp', gaps, more)]);

test('a claim fails for a gap or for a run without one, and says which', () => {
  expect(tableOf(zeros(10))).toContain('adp: exact in 10 of 10; the claim holds');
  expect(tableOf([2, ...zeros(9)])).toContain('fails (worst gap 2.000%)');
  expect(tableOf([null, ...zeros(9)])).toContain('fails (no gap in 1)');
  expect(tableOf([null, 2, ...zeros(8)])).toContain('fails (worst gap 2.000%, no gap in 1)');
});

test("it says where an optimum is the solver's word", () => {
  expect(tableOf(zeros(10), { referenceProof: 'solver' })).toContain("In 10 of 10 the reference is the solver's word");
  expect(tableOf(zeros(10), { referenceProof: 'checked' })).not.toContain('solver');
});
