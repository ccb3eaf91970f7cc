import { constants } from 'node:os';

/** A terminal and `npx` each pass on one Ctrl-C, so a signal this soon after another is its echo. */
const ECHO_MS = 1000;

let interruption: AbortController | undefined;
let firstAt: number | undefined;

/** Leaving through `exit` runs the hooks that end outside code and remove temporary files. */
export function exitOnSignals(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    const code = 128 + constants.signals[signal];
    process.on(signal, () => {
      if (interruption === undefined || Date.now() - (firstAt ?? Date.now()) > ECHO_MS) process.exit(code);
      firstAt ??= Date.now();
      process.once('exit', () => {
        process.exitCode = code;
      });
      interruption.abort();
    });
  }
}

/** From now on the first signal only aborts this, so that a command can save what it has. The exit code is still the signal's. */
export function holdFirstSignal(): AbortSignal {
  interruption ??= new AbortController();
  return interruption.signal;
}
