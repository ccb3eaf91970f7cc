import childProcess from 'node:child_process';
import { syncBuiltinESMExports } from 'node:module';

const BLOCKING = ['spawnSync', 'execSync', 'execFileSync'] as const;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

type Blocking = (command: string, ...rest: unknown[]) => unknown;

/**
 * A thread cannot be ended while it waits in `spawnSync`, as an engine that wraps a native solver does, and the process
 * could then never exit. So each such call gets a time-out. `endTime` gives it, on the clock of `Date.now()`.
 */
export function limitBlockingCalls(endTime: () => number): void {
  const functions = childProcess as unknown as Record<(typeof BLOCKING)[number], Blocking>;
  for (const name of BLOCKING) {
    const original = functions[name];
    functions[name] = (command, ...rest) => {
      const timeout = Math.max(1, Math.ceil(endTime() - Date.now()));
      const options = rest.find((value) => typeof value === 'object' && value !== null && !Array.isArray(value));
      const own = (options as { timeout?: number } | undefined)?.timeout || LONGEST_TIMEOUT_MS;
      if (own <= timeout) return original(command, ...rest);
      return original(command, ...rest.filter(Array.isArray), { ...(options ?? {}), timeout, killSignal: 'SIGKILL' });
    };
  }
  syncBuiltinESMExports();
}
