import { totalmem } from 'node:os';

const WATCH_MS = 100;
const SHARE_OF_MEMORY = 0.85;

function usualLimit(): number {
  return SHARE_OF_MEMORY * Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
}

/** Processes that hold memory. */
interface Consumer {
  readonly ended: Promise<unknown>;
  bytes(): number;
}

export class OutOfMemory extends Error {
  /** `crowded`: it might have fitted, had it run alone. */
  constructor(
    limit: number,
    readonly crowded: boolean,
  ) {
    super(`ran out of memory: it passed ${Math.round(limit / 2 ** 20)} MiB`);
  }
}

/**
 * Keeps haulbench and its processes together under a limit, so that the system never picks a victim. Past the limit the
 * largest is stopped, and tried again alone: only work that passes the limit by itself is blamed.
 */
export class MemoryGuard {
  /** The most that one consumer was seen to hold. */
  peakBytes = 0;
  private readonly watched = new Map<Consumer, (reason: OutOfMemory) => void>();
  private readonly running = new Set<Promise<unknown>>();
  private timer: NodeJS.Timeout | undefined;
  private retries: Promise<unknown> | undefined;

  constructor(private readonly limit = usualLimit()) {}

  watch(consumer: Consumer, stop: (reason: OutOfMemory) => void): void {
    this.watched.set(consumer, stop);
    this.timer ??= setInterval(() => this.look(), WATCH_MS);
    consumer.ended.then(() => {
      this.watched.delete(consumer);
      if (this.watched.size > 0) return;
      clearInterval(this.timer);
      this.timer = undefined;
    });
  }

  /** `work` must not reject. It runs a second time, alone, if `wasCrowded` says so of its value. */
  async run<T>(work: (alone: boolean) => Promise<T>, wasCrowded: (value: T) => boolean): Promise<T> {
    while (this.retries) await this.retries;
    const attempt = work(false);
    this.running.add(attempt);
    const first = await attempt;
    this.running.delete(attempt);
    if (!wasCrowded(first)) return first;
    const turn = Promise.all([this.retries, ...this.running]).then(() => work(true));
    this.retries = turn;
    const value = await turn;
    if (this.retries === turn) this.retries = undefined;
    return value;
  }

  private look(): void {
    const sizes = [...this.watched.keys()].map((consumer) => ({ consumer, bytes: consumer.bytes() }));
    const largest = sizes.reduce((most, size) => (size.bytes > most.bytes ? size : most));
    const own = process.memoryUsage.rss();
    this.peakBytes = Math.max(this.peakBytes, largest.bytes);
    if (sizes.reduce((sum, { bytes }) => sum + bytes, own) <= this.limit) return;
    this.watched.get(largest.consumer)?.(new OutOfMemory(this.limit, own + largest.bytes <= this.limit));
  }
}
