import { z } from 'zod';
import { parseSavedPolicy, type SavedPolicy } from '../engines/adp/policy/saved-policy.js';
import { type TruckWorth, truckWorth } from '../engines/adp/policy/truck-worth.js';
import type { Tally } from '../harness/compare/compare.js';
import type { Result, Run } from '../harness/run/run.js';
import { type Runner, withRunner } from '../harness/run/runner.js';
import { requireValidStart } from '../harness/run/starts.js';
import {
  type Change,
  type Differences,
  type Place,
  remainderOf,
  type Solved,
  trucksIn,
  withTruck,
  withUnit,
  worthOf,
} from '../harness/worth.js';
import { readUncertainInstance } from '../io/instances.js';
import { readJson } from '../io/json.js';
import type { ReadOptions } from '../io/read-options.js';
import { InputError, show } from '../model/errors.js';
import { type Instance, isCertain, type UncertainInstance } from '../model/formats/instance.js';
import { parseUncertainInstance } from '../model/formats/instance-schema.js';
import { didYouMean } from '../model/suggest.js';
import { parseState } from '../model/uncertain/policy.js';
import { RULES, text } from './rules.js';

/** Seconds for each run. */
const USUAL_TIME_LIMIT = 5;
/** A policy for known demand is answered by solving again only if that takes at most so many runs. */
const MOST_RUNS_FOR_A_POLICY = 300;

export const VALUES_RULES = {
  state: text.describe("a JSON file of today's period, trucks and loads (default: the instance's start)"),
  location: z.array(text).describe('only trucks at this location; may be repeated'),
  class: z.array(text).describe('only trucks of this class; may be repeated'),
  period: z.int().min(0).describe('only trucks that stand ready in this period'),
  load: z.array(text).describe('only this load, under known demand; may be repeated'),
  engine: text.describe(
    'the engine that solves again (default: ilp if it proves the optimum in time, else adp-priced)',
  ),
  timeLimit: RULES.timeLimit.describe(`hard limit in seconds for each run (default: ${USUAL_TIME_LIMIT})`),
  jobs: RULES.jobs.unwrap().describe('runs at a time'),
};
type ValuesOptions = { [Key in keyof typeof VALUES_RULES]?: z.infer<(typeof VALUES_RULES)[Key]> };

interface Estimates {
  version: 1;
  values: TruckWorth[];
}

/** A run that gave no valid plan, so that there is no figure. */
export class FailedRun extends Error {
  constructor(readonly run: Run) {
    super(`${run.engine}: ${run.status}: ${run.message}`);
  }
}

/** What is asked for: all trucks and loads, or only those that the options name. */
interface Questions {
  places: Place[];
  loads: number[];
}

function questionsFor(instance: UncertainInstance, firstPeriod: number, options: ValuesOptions): Questions {
  const chosen = (flag: 'location' | 'class' | 'load', known: string[]): string[] => {
    const unknown = options[flag]?.find((name) => !known.includes(name));
    if (unknown === undefined) return options[flag] ?? known;
    throw new InputError(`--${flag}: unknown ${flag} ${show(unknown)}${didYouMean(unknown, known)}`);
  };
  const { period: only } = options;
  if (only !== undefined && (only < firstPeriod || only >= instance.periods)) {
    throw new InputError(`--period: must be from ${firstPeriod} to ${instance.periods - 1}`);
  }
  const periods =
    only === undefined
      ? Array.from({ length: instance.periods - firstPeriod }, (_, later) => firstPeriod + later)
      : [only];
  const namesTrucks = (options.location ?? options.class ?? only) !== undefined;
  const ids = instance.loads.map(({ id }) => id);
  const loads = new Set(namesTrucks && options.load === undefined ? [] : chosen('load', ids));
  const locations = !namesTrucks && options.load !== undefined ? [] : chosen('location', instance.locations);
  const classes = chosen('class', instance.vehicleClasses);
  return {
    places: locations.flatMap((location) =>
      classes.flatMap((vehicleClass) => periods.map((period) => ({ location, vehicleClass, period }))),
    ),
    loads: ids.flatMap((id, index) => (loads.has(id) ? [index] : [])),
  };
}

async function readSource(
  path: string,
  reading: ReadOptions,
): Promise<{ instance: UncertainInstance; policy?: SavedPolicy }> {
  // Whatever is not JSON is an instance in another form, whose reader knows best what is wrong with it.
  const value = await readJson(path, reading).catch(() => undefined);
  if (value === undefined) return { instance: await readUncertainInstance(path, reading) };
  if (Object.hasOwn(Object(value), 'periods')) return { instance: parseUncertainInstance(value, path) };
  const policy = parseSavedPolicy(value, path);
  return { instance: policy.instance, policy };
}

/** Solves again under known demand, and otherwise gives a policy's estimates. */
export async function valuesOf(
  path: string,
  options: ValuesOptions,
  reading: ReadOptions,
  onTally?: (tally: Tally) => void,
): Promise<Estimates | Differences> {
  const { instance, policy } = await readSource(path, reading);
  const { state } = options;
  const today = state === undefined ? undefined : parseState(await readJson(state, reading), instance, state);
  const first = today?.period ?? 0;
  if (isCertain(instance) && policy?.scenarios === undefined) {
    const remainder = today ? remainderOf(instance, today) : instance;
    const questions = questionsFor(remainder, first, options);
    const runs = questions.places.length + questions.loads.length;
    if (policy === undefined || options.engine !== undefined || runs <= MOST_RUNS_FOR_A_POLICY) {
      return withRunner(options.jobs ?? 1, (runner) => solveAgain(runner, remainder, questions, options, onTally));
    }
    reading.warn?.(`${path}: these are estimates; demand is known, so --engine gives the true values, in ${runs} runs`);
  }
  if (policy === undefined) {
    throw new InputError(`${path}: its demand is uncertain, and it is not a policy file from "haulbench train"`);
  }
  const idle = (['load', 'engine'] as const).find((flag) => options[flag] !== undefined);
  if (idle) throw new InputError(`--${idle} needs known demand, and ${path} gives only estimates for trucks`);
  const key = ({ location, vehicleClass, period }: Place): string => JSON.stringify([location, vehicleClass, period]);
  const asked = new Set(questionsFor(instance, first, options).places.map(key));
  return { version: 1, values: truckWorth(policy, today).filter((row) => asked.has(key(row))) };
}

function solvedBy({ run }: Result): Solved {
  const { objective, provedBound, proof } = run;
  if (objective === null) throw new FailedRun(run);
  return { objective, provedBound, proof };
}

async function solveAgain(
  runner: Runner,
  instance: Instance,
  { places, loads }: Questions,
  { engine: chosen, timeLimit = USUAL_TIME_LIMIT }: ValuesOptions,
  onTally?: (tally: Tally) => void,
): Promise<Differences> {
  let engine = chosen ?? 'ilp';
  const solve = (instance: Instance): Promise<Result> => runner.run({ instance, engine, seed: 1, timeLimit });
  await runner.describe(engine);
  await requireValidStart(engine, instance);
  let base = await solve(instance);
  if (chosen === undefined && base.run.status !== 'optimal' && base.run.status !== 'invalid') {
    engine = 'adp-priced';
    base = await solve(instance);
  }
  const before = solvedBy(base);

  const changes: (() => Change)[] = [
    ...places.map((place) => () => withTruck(instance, place)),
    ...loads.map((load) => () => withUnit(instance, load)),
  ];
  const tally = { done: 0, reused: 0, total: changes.length };
  onTally?.(tally);
  const worths = await runner.map(changes, async (make) => {
    const change = make();
    const result = await solve(change.instance);
    const worth = worthOf(before, solvedBy(result), change.unused);
    if (worth.high !== null && worth.high < worth.low) {
      throw new FailedRun({ ...result.run, status: 'invalid', message: 'a checked plan beats one of its bounds' });
    }
    tally.done++;
    onTally?.(tally);
    return worth;
  });
  const trucksAt = base.plan && trucksIn(instance, base.plan);
  return {
    version: 1,
    engine,
    ...before,
    values: places.map((place, index) => ({ ...place, ...worths[index], trucks: trucksAt?.(place) ?? 0 })),
    loads: loads.map((load, index) => ({ load: instance.loads[load].id, ...worths[places.length + index] })),
  };
}
