import { expect, test } from 'vitest';
import { aRun } from '../../../test/harness-support.js';
import { judge } from './judge.js';

const judged = (...runs) => judge({ name: 'x', group: 'g', source: ['x.json'] }, runs);
const optimum = (value) =>
  aRun('ilp', value, { status: 'optimal', claimsOptimal: true, bound: value, provedBound: value });

test('the gap is a percentage of the optimum, whatever its sign, and of 1 near zero', () => {
  expect(judged(optimum(200), aRun('a', 199))[1]).toMatchObject({ referenceKind: 'optimum', gapPercent: 0.5 });
  expect(judged(optimum(-200), aRun('a', -201))[1].gapPercent).toBe(0.5);
  expect(judged(optimum(0), aRun('a', -0.25))[1].gapPercent).toBe(25);
});

test('without an optimum the reference is the lowest proved bound', () => {
  const rows = judged(aRun('ilp', null, { status: 'no-plan', provedBound: 125 }), aRun('a', 90, { provedBound: 100 }));
  expect(rows.map((row) => [row.reference, row.referenceKind, row.gapPercent])).toEqual([
    [100, 'bound', null],
    [100, 'bound', 10],
  ]);
});

test("one engine's plan and another's bound prove an optimum together", () => {
  expect(judged(aRun('a', 90, { provedBound: 100 }), aRun('b', 100))[0].referenceKind).toBe('optimum');
});

test('no engine certifies itself, though a proof may bear its claim out', () => {
  const boaster = aRun('a', 100, { claimsOptimal: true, bound: 100 });
  expect(judged(boaster)[0]).toMatchObject({ status: 'feasible', referenceKind: 'none', gapPercent: null });
  expect(judged(boaster, optimum(100))[0].status).toBe('optimal');
});

test('a plan above a bound is a contradiction, and that bound is no reference', () => {
  const [ilp, better] = judged(optimum(100), aRun('a', 100.01));
  expect(ilp).toMatchObject({ status: 'invalid', gapPercent: null });
  expect(ilp.message).toBe('contradiction: it claims an optimum of 100.00, but a has a checked plan worth 100.01');
  expect(better).toMatchObject({ status: 'feasible', referenceKind: 'none' });
  expect(judged(optimum(100), aRun('a', 50, { bound: 99 }))[1].status).toBe('invalid');
});

test('short of an optimum, the true gap lies between the gaps to the best plan and to the bound', () => {
  const known = { source: 'entry.json', objective: 80, provedBound: 100 };
  expect(judge({ name: 'x', known }, [aRun('a', 60)])).toMatchObject([
    { referenceKind: 'bound', bestKnown: 80, gapToBestPercent: 25, gapPercent: 40 },
  ]);
  expect(judge({ name: 'x', known }, [aRun('a', 60), aRun('b', 96)])[0].gapToBestPercent).toBe(37.5);
});
