import { basename, dirname, resolve } from 'node:path';
import { instancePaths, readInstance } from '../../io/instances.js';
import { type ReadOptions, readArguments } from '../../io/read-options.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/formats/instance.js';
import { requireCertain } from '../../model/formats/instance-schema.js';
import { LIMITS } from '../../model/formats/limits.js';
import { loadFamily } from '../../sandbox/plugins.js';
import type { Known } from './judge.js';

/** An instance in a comparison. */
export interface Case {
  /** The instance's name, made distinct within the comparison. */
  name: string;
  /** The family's spec, or the folder that the file lies in. */
  group: string;
  /** The arguments that give `compare` this instance alone. */
  source: string[];
  /** The engines' seed. For a generated instance it is the family's too, so that one number replays both. */
  seed: number;
  instance: Instance;
  /** What the references say of it. */
  known?: Known;
}

export interface CaseSources {
  paths: readonly string[];
  families: readonly string[];
  /** Instances of each family, with seeds counting up from `seed`. */
  count: number;
  seed: number;
}

/** Reads and generates every instance first, so that bad input stops a comparison before it writes anything. */
export async function loadCases({ paths, families, count, seed }: CaseSources, reading?: ReadOptions): Promise<Case[]> {
  const cases: Case[] = [];
  let rows = 0;
  // Judging by the first of a family lets a vast --count be refused at once.
  const makeRoom = ({ lanes, fleet, thirdParty = [], loads }: Instance, copies: number): void => {
    rows += copies * (lanes.length + fleet.length + thirdParty.length + loads.length);
    if (rows <= LIMITS.comparedRows) return;
    const limit = `the limit for one comparison is ${LIMITS.comparedRows}`;
    throw new InputError(`the instances would have about ${rows} rows in all; ${limit}, so run them in parts`);
  };
  for (const path of new Set((await Promise.all(paths.map(instancePaths))).flat())) {
    const instance = await readInstance(path, reading);
    makeRoom(instance, 1);
    const source = [path, ...readArguments(reading)];
    cases.push({ name: instance.name, group: basename(dirname(resolve(path))), source, seed, instance });
  }
  for (const family of new Set(families)) {
    const generate = await loadFamily(family, reading?.warn);
    for (let next = seed; next < seed + count; next++) {
      const instance = requireCertain(generate(next), family);
      if (next === seed) makeRoom(instance, count);
      cases.push({
        name: instance.name,
        group: family,
        source: ['--family', family, '--count', '1'],
        seed: next,
        instance,
      });
    }
  }
  return withDistinctNames(cases);
}

function withDistinctNames(cases: Case[]): Case[] {
  const uses = new Map<string, number>();
  for (const { name } of cases) uses.set(name, (uses.get(name) ?? 0) + 1);
  return cases.map((entry) => {
    const origin = entry.source[0] === '--family' ? `${entry.group}, seed ${entry.seed}` : entry.source[0];
    return uses.get(entry.name) === 1 ? entry : { ...entry, name: `${entry.name} (${origin})` };
  });
}
