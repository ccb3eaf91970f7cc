import type { Outcome, Result, Task } from './run.js';

/** A task of a comparison, with what identifies it on a disk or a queue. */
export interface Job {
  /** A hash of all that decides the outcome: instance, engine, options, code, time limit and seed. */
  key: string;
  /** The instance's name in the comparison. */
  name: string;
  instanceHash: string;
  codeVersion: string;
  task: Task;
}

/** Gets jobs done somewhere, and calls `finish` exactly once for each, with the result if it has checked the outcome. */
export type Executor = (
  jobs: readonly Job[],
  finish: (job: Job, outcome: Outcome, result?: Result) => void,
) => Promise<void>;
