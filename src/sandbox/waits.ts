/** The times that haulbench waits out on purpose, in seconds. */
const WAITS = {
  /** From a call's deadline until it is ended. The contract allows 5 s in all. */
  grace: 3,
  /** The same in `verify`. It is less, or a hanging engine's last progress report would pass for its answer. */
  hang: 2,
  /** Until an untouched lock counts as left by a killed process. Its holder touches it every second. */
  stale: 4,
  /** For a lock. It outlasts a stale one, whose time may be a second ahead. */
  lock: 6,
  /** Until a silent worker loses its run to another. */
  lease: 8,
  /** Until a comparison says that no worker takes its runs. */
  worker: 2,
  /** Until a check that holds the thread, and with it every signal and time limit, is moved to another process. */
  check: 0.4,
  /** Between the checkpoints of training. */
  checkpoint: 5,
};

/** In milliseconds. Tests shorten a wait through the environment, which reaches their child processes too. */
export function waitFor(name: keyof typeof WAITS): number {
  const shortened = Number(process.env[`HAULBENCH_TEST_${name.toUpperCase()}`]);
  return 1000 * (shortened > 0 ? Math.min(shortened, WAITS[name]) : WAITS[name]);
}
