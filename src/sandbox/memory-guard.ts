import { totalmem } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';

const WATCH_MS = 100;
const RELEASE_MS = 3000;
const SHARE_OF_MEMORY = 0.85;

function usualLimit(): number {
  return SHARE_OF_MEMORY * Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
}

/**
 * Node ends a thread whose heap is full, but buffers and WebAssembly lie outside the heap, and would grow until the
 * system killed the whole process. Threads share one figure for those. So when it passes the limit all work is stopped,
 * and each piece is tried again alone: only one that passes the limit by itself is blamed.
 */
export class MemoryGuard {
  private readonly running = new Set<AbortController>();
  private retries: Promise<unknown> | undefined;

  constructor(private readonly limit = usualLimit()) {}

  async run<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    while (this.retries) await this.retries;
    const first = await this.attempt(work);
    if (first.stoppedAmong === undefined) return first.value;
    const turn = Promise.resolve(this.retries).then(async () => {
      await this.released();
      if (first.stoppedAmong === 1) return first.value;
      const { value } = await this.attempt(work);
      await this.released();
      return value;
    });
    this.retries = turn;
    const value = await turn;
    if (this.retries === turn) this.retries = undefined;
    return value;
  }

  /** An ended thread gives its memory back a moment later. */
  private async released(): Promise<void> {
    const giveUp = Date.now() + RELEASE_MS;
    do await sleep(WATCH_MS);
    while (process.memoryUsage.rss() > this.limit && Date.now() < giveUp);
  }

  private async attempt<T>(work: (signal: AbortSignal) => Promise<T>): Promise<{ value: T; stoppedAmong?: number }> {
    const stop = new AbortController();
    const watch = setInterval(() => {
      if (process.memoryUsage.rss() <= this.limit) return;
      const error = new Error(`ran out of memory: it passed ${Math.round(this.limit / 2 ** 20)} MiB`);
      for (const each of this.running) each.abort(Object.assign(error, { among: this.running.size }));
    }, WATCH_MS);
    this.running.add(stop);
    try {
      return { value: await work(stop.signal), stoppedAmong: stop.signal.reason?.among };
    } finally {
      clearInterval(watch);
      this.running.delete(stop);
    }
  }
}
