import fc from 'fast-check';
import { expect, test } from 'vitest';
import greedy from '../examples/engines/greedy.js';
import { OnRoutes } from '../src/engines/adp/priced/on-routes.js';
import { RoutePlanner } from '../src/engines/adp/priced/route-planner.js';
import { BestRoutes } from '../src/engines/adp/routes/best-routes.js';
import { greedyPlan } from '../src/engines/adp/routes/greedy.js';
import { RouteSearch } from '../src/engines/adp/routes/route-search.js';
import { RouteTerms } from '../src/engines/adp/routes/route-terms.js';
import { convoysOf, movesOf, objectiveOf } from '../src/engines/adp/routes/routes.js';
import { Search } from '../src/engines/adp/search.js';
import { indexMoves } from '../src/engines/start.js';
import { instancesWithAllTerms as instances } from '../src/harness/verify/generators.js';
import { certifiedBound } from '../src/model/checker/certificate.js';
import { checkPlan } from '../src/model/checker/check.js';
import { Lanes } from '../src/model/formats/lanes.js';
import { IndexedInstance } from '../src/model/indexed.js';
import { toCents } from '../src/model/money.js';
import { buildPlan } from '../src/model/plan-builder.js';
import { createRandom } from '../src/model/random.js';
import { generated, solved } from '../test/support.js';

const termsOf = (source) => new RouteTerms(new IndexedInstance(source));
const searchOf = ({ instance }) => new Search('routes', instance, { deadline: Infinity, progress() {} });

function checked(terms, objective, moves) {
  const plan = buildPlan(terms.instance, moves, { engine: 'routes', objective, bound: null });
  expect(checkPlan(terms.instance.source, plan).violations).toEqual([]);
  return objective;
}

test('routes earn what they say: the greedy ones, those of any valid plan, and annealed ones', () => {
  let improved = 0;
  const honest = (source) => {
    const terms = termsOf(source);
    const earned = (plan) => checked(terms, objectiveOf(terms, plan), movesOf(terms, plan));
    const other = greedy.solve(source);
    const traced = convoysOf(terms, indexMoves(source, other));
    expect(earned(traced)).toBeGreaterThanOrEqual(toCents(other.objective));
    const first = greedyPlan(terms);
    expect(earned(convoysOf(terms, movesOf(terms, first)))).toBeGreaterThanOrEqual(earned(first));
    const search = new RouteSearch(terms, traced, createRandom(1));
    search.anneal(1, () => false);
    expect(earned(search.plan.bestPlan)).toBe(search.plan.bestObjective);
    expect(search.plan.bestObjective).toBeGreaterThanOrEqual(earned(traced));
    if (search.plan.bestObjective > earned(traced)) improved++;
  };
  fc.assert(fc.property(instances, honest), { seed: 1, numRuns: 150 });
  expect(improved).toBeGreaterThan(10);
});

test('the backward pass without a network and the checker find the same bound', () => {
  const agree = (source, shares) => {
    const cents = source.loads.map(({ penalty, ownReward = {} }) => {
      return Math.min(penalty + Math.max(0, ...Object.values(ownReward)), 1e8) * shares.next().value;
    });
    const found = new BestRoutes(termsOf(source)).certify(Float64Array.from(cents));
    const prices = source.loads.map(({ id }, load) => ({ load: id, price: found.prices[load] }));
    expect(Number(certifiedBound(source, prices))).toBe(found.bound);
  };
  fc.assert(fc.property(instances, fc.infiniteStream(fc.nat(120)), agree), { seed: 1, numRuns: 500 });
});

test('column generation proves the bound of the whole network, and its dives are valid', async () => {
  const alike = async (source) => {
    const terms = termsOf(source);
    const search = searchOf(terms);
    const planner = new RoutePlanner(terms, greedyPlan(terms), search, 1);
    planner.tighten(Infinity);
    for (const { objective, moves } of planner.dive({ number: 1, care: 1, polish: false })) {
      checked(terms, objective, moves());
    }
    const { run } = await solved(source, 'adp:iterations=1');
    const scale = Math.abs(run.bound) + terms.instance.loads.reduce((sum, load) => sum + load.penalty, 0) / 100;
    expect(search.certificate.bound / 100).toBeLessThanOrEqual(run.bound + 1e-3 * scale + 0.02);
  };
  await fc.assert(fc.asyncProperty(instances, alike), { seed: 1, numRuns: 100 });
});

/** The checker's verdict on every plan in which one truck that stands idle to the end takes one missed load. */
function* withOneMoreLoad(source, plan) {
  const lanes = new Lanes(source.lanes);
  const entries = [...source.fleet, ...(plan.added ?? [])];
  const trips = [...plan.empty.map((row) => [row, row]), ...plan.loaded.map((row) => [row, loadOf(row)])];
  function loadOf(row) {
    return source.loads.find(({ id }) => id === row.load);
  }
  const idleFrom = (location, vehicleClass) => {
    const standing = new Array(source.periods).fill(0);
    const shift = (row, from, count) => {
      for (let at = from; at < source.periods && row.vehicleClass === vehicleClass; at++) standing[at] += count;
    };
    for (const row of entries) if (row.location === location) shift(row, row.period, row.count);
    for (const [row, way] of trips) {
      if (way.from === location) shift(row, row.period, -row.count);
      if (way.to === location) shift(row, row.period + lanes.travelTime(way), row.count);
    }
    return standing.lastIndexOf(0) + 1;
  };
  const starts = source.locations.flatMap((location) =>
    source.vehicleClasses.map((vehicleClass) => ({ location, vehicleClass, period: idleFrom(location, vehicleClass) })),
  );
  for (const row of plan.missed) {
    const load = loadOf(row);
    const missed = plan.missed.map((each) => (each === row ? { ...row, count: row.count - 1 } : each));
    for (const { location, vehicleClass, period, cost } of [...starts, ...(source.optionalFleet ?? [])]) {
      const lane = source.lanes.find(({ from, to }) => from === location && to === load.from && from !== to);
      const one = { vehicleClass, count: 1 };
      const leaves = Math.max(load.earliest, period + (lane?.travelTime ?? 0));
      if (leaves > load.latest || (!lane && location !== load.from)) continue;
      const { violations, objective } = checkPlan(source, {
        ...plan,
        prices: undefined,
        remembered: undefined,
        bound: null,
        added: [...(plan.added ?? []), ...(cost === undefined ? [] : [{ location, period, ...one }])],
        empty: [...plan.empty, ...(lane ? [{ from: location, to: load.from, period, ...one }] : [])],
        loaded: [...plan.loaded, { load: load.id, period: leaves, ...one }],
        missed: missed.filter(({ count }) => count > 0),
      });
      if (violations.every(({ rule }) => rule === 'objective')) yield objective;
    }
  }
}

const canBeImproved = (source, plan) => [...withOneMoreLoad(source, plan)].some((earned) => earned > plan.objective);

test('however poor a plan was, once it is finished no idle truck gains by a missed load', () => {
  let mended = 0;
  const finished = (source) => {
    const terms = termsOf(source);
    const search = searchOf(terms);
    const poor = greedy.solve(source);
    search.offer(toCents(poor.objective), () => indexMoves(source, poor));
    new OnRoutes(search).finish();
    checked(terms, search.objective, search.moves);
    expect(canBeImproved(source, search.plan('iterations'))).toBe(false);
    if (canBeImproved(source, poor)) mended++;
  };
  fc.assert(fc.property(instances, finished), { seed: 1, numRuns: 300 });
  expect(mended).toBeGreaterThan(5);
});

test.each(['adp-priced:restarts=1', 'hybrid:rounds=0'])('no idle truck can improve a plan of %s', async (engine) => {
  for (const family of ['timetable:penalty=400', 'drivers', 'sparse:lateCost=3,returnHome=true']) {
    const source = await generated(family);
    const { plan } = await solved(source, engine);
    expect(plan.missed.length, family).toBeGreaterThan(0);
    expect(canBeImproved(source, plan), family).toBe(false);
  }
});
