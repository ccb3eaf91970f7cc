import { realpath } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { instancePaths, readUncertainInstance } from '../../io/instances.js';
import type { ReadOptions } from '../../io/read-options.js';
import { InputError } from '../../model/errors.js';
import type { Instance, UncertainInstance } from '../../model/formats/instance.js';
import { parseUncertainInstance, requireCertain } from '../../model/formats/instance-schema.js';
import { LIMITS } from '../../model/formats/limits.js';
import { drawInstance, optionsHere, withFamily } from '../../sandbox/family.js';
import { labelsOf } from '../../sandbox/spec.js';
import type { Proof } from '../run/run.js';
import { fileArguments } from '../wording.js';
import type { Origin } from './grid.js';
import type { Suite } from './suites.js';

/** What was known of an instance before its runs. */
export interface Known {
  /** Where it is recorded. */
  source: string;
  /** What the best checked plan is worth. */
  objective: number;
  provedBound: number | null;
  proof?: Proof;
}

/** An instance in a comparison. */
export interface Case<Kind = Instance> extends Origin {
  /** The instance's name, made distinct within the comparison. */
  name: string;
  /** The arguments that give `compare` this instance alone. One that was given in memory has none. */
  source: string[];
  /** The engines' seed. For a generated instance it is the family's too, so that one number replays both. */
  seed: number;
  instance: Kind;
  /** What the references say of it. */
  known?: Known;
}

export interface CaseSources {
  paths: string[];
  inMemory?: readonly UncertainInstance[];
  suite?: Suite;
  families: string[];
  /** Instances of each family, with seeds counting up from `seed`. */
  count: number;
  seed: number;
}

/** The instances' files, each under the first spelling of its path. */
async function distinctFiles(paths: readonly string[]): Promise<string[]> {
  const files = new Map<string, string>();
  for (const path of (await Promise.all(paths.map(instancePaths))).flat()) {
    const real = await realpath(path).catch(() => path); // a pipe has no real path
    if (!files.has(real)) files.set(real, path);
  }
  return [...files.values()];
}

/** A suite fixes its instances, so there `seed` is only the engines'. */
async function suiteCases({ edition, members }: Suite, seed: number): Promise<Case[]> {
  const cases: Case[] = [];
  for (const { name, family, seed: own } of members) {
    const instance = requireCertain(await drawInstance(family, own), family);
    const options = await optionsHere(family);
    cases.push({ name, group: family, options, source: ['--suite', `${edition}/${name}`], seed, instance });
  }
  return cases;
}

/** Reads and generates every instance first, so that bad input stops a comparison before it writes anything. */
export function loadCases(sources: CaseSources, reading?: ReadOptions): Promise<Case[]> {
  return gatherCases(sources, requireCertain, reading);
}

/** `admit` refuses the instances that a command cannot use. */
export async function gatherCases<Kind extends UncertainInstance>(
  sources: CaseSources,
  admit: (instance: UncertainInstance, source: string) => Kind,
  reading?: ReadOptions,
): Promise<Case<Kind | Instance>[]> {
  const { paths, inMemory = [], suite, families, count, seed } = sources;
  const cases: Case<Kind | Instance>[] = suite ? await suiteCases(suite, seed) : [];
  let rows = 0;
  // Judging by the first of a family lets a vast --count be refused at once.
  const makeRoom = ({ lanes, fleet, thirdParty = [], loads }: UncertainInstance, copies: number): void => {
    rows += copies * (lanes.length + fleet.length + thirdParty.length + loads.length);
    if (rows <= LIMITS.comparedRows) return;
    const limit = `the limit for one comparison is ${LIMITS.comparedRows}`;
    throw new InputError(`the instances would have about ${rows} rows in all; ${limit}, so run them in parts`);
  };
  for (const path of await distinctFiles(paths)) {
    const instance = admit(await readUncertainInstance(path, reading), path);
    makeRoom(instance, 1);
    const source = fileArguments(path, reading);
    cases.push({ name: instance.name, group: basename(dirname(resolve(path))), source, seed, instance });
  }
  for (const [at, given] of inMemory.entries()) {
    const label = `instance ${at + 1} in memory`;
    const instance = admit(parseUncertainInstance(given, label), label);
    makeRoom(instance, 1);
    cases.push({ name: instance.name, group: 'in memory', source: [], seed, instance });
  }
  for (const family of new Set(families)) {
    await withFamily(family, reading?.warn, async (draw, optionsOf) => {
      const options = await optionsOf();
      const source = ['--family', family, '--count', '1'];
      for (let next = seed; next < seed + count; next++) {
        const instance = admit(await draw(next), family);
        if (next === seed) makeRoom(instance, count);
        cases.push({ name: instance.name, group: family, options, source, seed: next, instance });
      }
    });
  }
  return withDistinctNames(cases);
}

function withDistinctNames<Kind>(cases: Case<Kind>[]): Case<Kind>[] {
  const uses = new Map<string, number>();
  for (const { name } of cases) uses.set(name, (uses.get(name) ?? 0) + 1);
  const labels = labelsOf(cases.filter(({ options }) => options).map(({ group }) => group));
  const originOf = ({ source, group, seed }: Case<Kind>, at: number): string => {
    if (source[0] === '--family') return `${labels.get(group)}, seed ${seed}`;
    return source[0] === '--suite' ? source[1] : (source[0] ?? `number ${at + 1}`);
  };
  return cases.map((entry, at) =>
    uses.get(entry.name) === 1 ? entry : { ...entry, name: `${entry.name} (${originOf(entry, at)})` },
  );
}
