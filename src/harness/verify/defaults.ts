/** Apart from `verify.ts`, so that `--help` can show them without loading fast-check and a solver. */
export const VERIFY_DEFAULTS = {
  runs: 200,
  /** Unless the runs are chosen, a slow engine gets only the cases that fit in this many seconds. */
  seconds: 15,
  /** Seconds for each run. Without a limit, an engine that hangs would hang `verify`. */
  timeLimit: 3,
} as const;
