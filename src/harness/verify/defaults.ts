/** Apart from `verify.ts`, so that `--help` can show them without loading fast-check and a solver. */
export const VERIFY_DEFAULTS = {
  runs: 200,
  /** Seconds for each run. Without a limit, an engine that hangs would hang `verify`. */
  timeLimit: 3,
} as const;
