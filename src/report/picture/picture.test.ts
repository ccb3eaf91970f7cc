import { describe, expect, test } from 'vitest';
import { homeward, labelled } from '../../../test/example-plan.js';
import { generated, knownOptima, named, solved } from '../../../test/support.js';
import { checkPlan } from '../../model/checker/check.js';
import { ledgerOf } from '../../model/checker/ledger.js';
import { draw } from '../charts/draw.js';
import { paletteOf } from '../charts/palette.js';
import { moneyDifferences } from './money.js';
import { networkChart } from './network.js';
import { pictureOf } from './picture.js';
import { progressOf } from './progress.js';
import { arcsOf, levelsOf } from './traffic.js';
import { valueCurvesOf } from './value-curves.js';

async function subjectOf(instance, ...engines) {
  const results = [];
  for (const engine of engines) results.push(await solved(instance, engine));
  const plans = results.map(({ run, plan }) => ({ engine: run.engine, plan, verdict: checkPlan(instance, plan) }));
  return { instance, plans, runs: results.map(({ run }) => run), palette: paletteOf(engines) };
}

describe('the optimum of the example', async () => {
  const instance = named('example');
  const { plan } = await solved(instance, 'ilp');
  const arcs = arcsOf(instance, ledgerOf(instance, plan));

  test('has an arc of each kind', () => {
    expect(arcs).toEqual([
      { kind: 'loaded', from: 0, to: 1, leaves: 1, arrives: 2, count: 2 },
      { kind: 'outsourced', from: 0, to: 1, leaves: 1, arrives: 2, count: 1 },
      { kind: 'empty', from: 1, to: 0, leaves: 0, arrives: 1, count: 2 },
      { kind: 'missed', from: 0, to: 0, leaves: 1, arrives: 1, count: 1 },
      { kind: 'waiting', from: 1, to: 1, leaves: 2, arrives: 3, count: 2 },
      { kind: 'end', from: 1, to: 1, leaves: 3, arrives: 3, count: 2 },
    ]);
  });

  test('accounts for every own truck in every period', () => {
    expect(['empty', 'loaded', 'waiting'].map((kind) => levelsOf(3, arcs, kind).join())).toEqual([
      '2,0,0',
      '0,2,0',
      '0,0,2',
    ]);
  });

  test('is pale where it agrees with a different plan, and nowhere beside itself', () => {
    const pale = (beside) =>
      networkChart(instance, arcs, 'blue', beside)
        .spec.layer.slice(1, 4)
        .map(({ data }) => data.values[0].opacity < 1);
    expect(pale(arcs.filter(({ kind }) => kind !== 'empty'))).toEqual([true, false, true]);
    expect(pale(arcs)).toEqual([false, false, false]);
  });

  test('gains on doing nothing by items that add up', () => {
    const idle = { ...plan, loaded: [], outsourced: [], empty: [], missed: [{ load: 'AB1', count: 4 }] };
    expect(Object.fromEntries(moneyDifferences(checkPlan(instance, plan), checkPlan(instance, idle)))).toEqual({
      'own rewards': 44,
      'third-party rewards': 1,
      'empty costs': -20,
      'hold costs': 2,
      penalties: 60,
      objective: 87,
    });
  });
});

test('a trip that outlasts the horizon ends at its destination, in a column for later', async () => {
  const instance = { periods: 4, locations: ['A', 'B', 'C'] };
  const plotOf = (arrives) =>
    networkChart(instance, [{ kind: 'loaded', from: 0, to: 2, leaves: 3, arrives, count: 1 }], 'blue');
  const drawn = async (arrives) => (await draw({ title: '', ...plotOf(arrives) })).svg.text;
  expect(plotOf(9).spec.layer[1].data.values).toMatchObject([{ period: 3, row: 0, end: 5, endRow: 2 }]);
  expect(await drawn(9)).toMatch(/end of the horizon.*>later</);
  expect(await drawn(9)).not.toContain('>5<');
  expect(await drawn(4)).not.toMatch(/horizon|later/);
});

test.each(knownOptima('edge'))('$name is drawn without a missing number', async ({ name }) => {
  const { charts } = pictureOf(await subjectOf(named(name), 'adp:iterations=3'));
  expect(charts.map((chart) => chart.name)).toEqual(expect.arrayContaining(['plan-network', 'plan-money']));
  for (const chart of charts) expect((await draw(chart)).svg.text).not.toMatch(/NaN|undefined|Infinity/);
});

test.each([
  ['checked', 'the certified optimum'],
  ['solver', "the optimum on the solver's word"],
  [undefined, 'the recorded optimum'],
])('an optimum with the proof %s is called %s', async (proof, name) => {
  const subject = await subjectOf(named('example'), 'ilp', 'adp:iterations=3');
  const { charts } = pictureOf({ ...subject, reference: { value: 4, kind: 'optimum', proof } });
  expect(charts[0].title).toBe(`ilp: 4.00, ${name}`);
  expect(charts.find((chart) => chart.name === 'plan-progress').key.at(-1).label).toBe(`${name}, 4.00`);
});

test('a large instance is summarised in small charts', async () => {
  const instance = await generated('regional:locations=14,periods=130,loadsPerPeriod=3,classes=1,trucks=70');
  const { charts, note } = pictureOf(await subjectOf(instance, 'adp:iterations=1,start=cold'));
  expect(note).toContain('summarised');
  expect(charts.slice(0, 2).map(({ name }) => name)).toEqual(['plan-fleet', 'plan-origins']);
  for (const chart of charts) expect((await draw(chart)).svg.text.length).toBeLessThan(60_000);
});

test('a small fleet is drawn truck by truck, with what a dispatcher must see', async () => {
  const [timeline] = pictureOf(await subjectOf(labelled(), 'ilp')).charts;
  expect(timeline.key.map(({ label }) => label)).toEqual(
    expect.arrayContaining(['fixed', 'late', 'has no time for a rest']),
  );
  const { text } = (await draw(timeline)).svg;
  for (const words of ['007 · van · Port', 'T2 · van · Yard', 'hay to Yard', '1,100.00'])
    expect(text).toContain(`>${words}<`);
});

test('added trucks and end values are drawn', async () => {
  const { charts, note } = pictureOf(await subjectOf(homeward(), 'ilp'));
  expect(note).toContain('5 optional trucks');
  for (const { key } of charts.slice(0, 2)) expect(key.map(({ label }) => label)).toContain('added');
  expect((await draw(charts[2])).svg.text).toMatch(/costs of added trucks.*end values/);
});

test('only well-formed value curves are kept', () => {
  const good = {
    location: 'A',
    vehicleClass: 'S',
    period: 1,
    trucks: 2,
    pieces: [
      [0, 5],
      [2, 1],
    ],
  };
  const badPieces = [
    [],
    [[1, 5]],
    [
      [0, 5],
      [0, 1],
    ],
    [[0, '5']],
    [[0, 1e300]],
    'none',
  ];
  for (const bad of [
    null,
    { ...good, location: {} },
    { ...good, trucks: -1 },
    ...badPieces.map((pieces) => ({ ...good, pieces })),
  ]) {
    expect(valueCurvesOf({ valueCurves: [bad, good] })).toEqual([good]);
  }
  expect(valueCurvesOf({ valueCurves: 'many' })).toEqual([]);
  expect(valueCurvesOf({ valueCurves: new Array(99).fill(good) })).toHaveLength(6);
});

test('progress starts at the first plan, and keeps the last word on an iteration', () => {
  const trace = [
    { iteration: 0, bound: 99 },
    { iteration: 1, objective: 1, bound: 9 },
    { iteration: 1, objective: 2 },
    { objective: 3 },
  ];
  expect(progressOf(trace, 'objective')).toEqual([[1, 2]]);
  expect(progressOf(trace, 'bound')).toEqual([[1, 9]]);
});
