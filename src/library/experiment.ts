// What `compare` and `simulate` share: both run some engines on some instances.
import type { CaseSources } from '../harness/compare/cases.js';
import type { ReadOptions } from '../io/read-options.js';
import type { UncertainInstance } from '../model/formats/instance.js';
import { expandSpecs } from '../sandbox/spec.js';
import type { Abortable } from './rules.js';

export interface ExperimentOptions<Kind> extends Abortable, Pick<ReadOptions, 'decimal' | 'encoding'> {
  /** Instances, or the paths of instances and of folders of them. */
  instances?: readonly (Kind | string)[];
  families?: readonly string[];
  /** Instances of each family. */
  count?: number;
  seed?: number;
  /** Options of the families or engines, by which to part the summary. */
  by?: readonly string[];
  jobs?: number;
  /** A percentage. */
  maxGap?: number;
  /** An earlier result folder. */
  baseline?: string;
  /** `I/N`, counted from 1. */
  shard?: string;
  /** A folder for the results and every plan, from which the same call resumes. */
  out?: string;
}

export function sourcesOf(given: ExperimentOptions<UncertainInstance>): Required<Omit<CaseSources, 'suite'>> {
  const { instances = [], families = [], count = 1, seed = 1 } = given;
  const paths = instances.filter((entry) => typeof entry === 'string');
  const inMemory = instances.filter((entry) => typeof entry !== 'string');
  return { paths, inMemory, families: expandSpecs(families), count, seed };
}
