import { z } from 'zod';
import { emitWarning, type ReadOptions } from '../../io/read-options.js';
import { readScenarios } from '../../io/scenarios.js';
import { InputError } from '../../model/errors.js';
import type { UncertainInstance } from '../../model/formats/instance.js';
import { validate } from '../../model/formats/validate.js';
import {
  drawScenario,
  MOST_SCENARIOS,
  mostScenarios,
  type Scenario,
  uncertainIds,
} from '../../model/uncertain/scenario.js';
import { type Case, type CaseSources, gatherCases } from '../compare/cases.js';
import { type Shard, shareOf } from '../compare/shard.js';

/** An instance in a simulation. Its seed is that of training, of the policies and of drawn scenarios. */
export interface UncertainCase extends Case<UncertainInstance> {
  /** On demand, since those of all instances together may be many. */
  scenarios(): readonly Scenario[];
  /** What policies learn from, in place of Poisson counts. */
  trainScenarios?: readonly Scenario[];
}

/** Reads and generates everything first. `demand` is how many scenarios to draw for each instance, or a file of them. */
export async function loadSimulatedCases(
  sources: CaseSources,
  demand: number | string,
  reading: ReadOptions,
  trainingFile?: string,
): Promise<UncertainCase[]> {
  const gathered = await gatherCases(sources, (instance) => instance, reading);
  for (const family of sources.families) {
    if (gathered.some(({ group, instance }) => group === family && uncertainIds(instance).length > 0)) continue;
    (reading.warn ?? emitWarning)(`${family}: no load has a mean, so all scenarios are alike; try demand=poisson`);
  }
  const cases: UncertainCase[] = [];
  for (const one of gathered) {
    const { instance, seed } = one;
    const given = typeof demand === 'string' ? await readScenarios(demand, instance, reading) : undefined;
    const length = given?.length ?? validate(z.int().min(1).max(mostScenarios(instance)), demand, '--scenarios');
    if (gathered.length > 1 && gathered.length * length > MOST_SCENARIOS) {
      const asked = `${gathered.length} instances of ${length} scenarios each`;
      throw new InputError(`${asked} are too many; the limit is ${MOST_SCENARIOS} scenarios in all`);
    }
    const draw = () => Array.from({ length }, (_, number) => drawScenario(instance, seed, number));
    const trainScenarios =
      trainingFile === undefined ? undefined : await readScenarios(trainingFile, instance, reading);
    cases.push({ ...one, trainScenarios, scenarios: () => given ?? draw() });
  }
  return cases;
}

/** Instances are dealt whole, so that none is trained on twice. With fewer of them than shards, scenarios are dealt. */
export function shareOfRuns(
  instances: number,
  scenarios: number,
  shard: Shard = { index: 1, count: 1 },
): { instances: number[]; scenarios: number[] } {
  const upTo = (length: number): number[] => Array.from({ length }, (_, at) => at);
  if (instances >= shard.count) return { instances: shareOf(upTo(instances), shard), scenarios: upTo(scenarios) };
  if (scenarios >= shard.count) return { instances: upTo(instances), scenarios: shareOf(upTo(scenarios), shard) };
  throw new InputError(`--shard: ${shard.count} shards need as many instances or scenarios; ask for fewer`);
}
