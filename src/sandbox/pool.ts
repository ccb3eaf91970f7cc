import { Piscina } from 'piscina';
import { messageOf } from '../model/errors.js';
import { MemoryGuard } from './memory-guard.js';

/** A call of an exported function `(input, context: CallContext) => value`. Input and value are plain data. */
export interface Call {
  /** A built module, from the root of dist/: `harness/run/engine-calls.js`. */
  module: string;
  name: string;
  input: unknown;
  /** Seconds, or null for no limit. */
  timeLimit: number | null;
}

export interface CallContext<Message = unknown> {
  /** When to stop, on the clock of `Date.now()`. Infinity without a time limit. */
  deadline: number;
  /** Reaches the caller at once, even if the call is ended later. */
  report(message: Message): void;
}

/** `ended`: by the hard time limit. `refused`: it threw an InputError. `failed`: it threw another, or its thread died. */
export type Ending<Value> = { seconds: number } & (
  | { status: 'done'; value: Value }
  | { status: 'ended' | 'refused' | 'failed'; message: string }
);

/** `endTime` is when the thread will be ended, on the clock of `Date.now()`. */
export type Request = { id: number; call: Call; endTime: number };
export type Reply = { value: unknown } | { refusal: string };

/** How long after its deadline a call is ended. The contract allows 5 s in all. */
const GRACE_SECONDS = 3;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
// Through the package's root, so that tests of src/ find the built worker too.
const WORKER = new URL('../../dist/sandbox/worker.js', import.meta.url).href;

function hardLimitMs(timeLimit: number | null): number {
  return ((timeLimit ?? Number.POSITIVE_INFINITY) + GRACE_SECONDS) * 1000;
}

/** Gives some work a signal that fires when its time and grace are up, and turns whatever happens into an ending. */
export async function withHardLimit<Value>(
  timeLimit: number | null,
  work: (signal: AbortSignal) => Promise<Reply>,
): Promise<Ending<Value>> {
  const stop = new AbortController();
  const hardLimit = hardLimitMs(timeLimit);
  // Even with no limit a timer runs, or a promise that never settles would end the process in silence.
  const timer = setInterval(() => hardLimit < LONGEST_TIMER_MS && stop.abort(), Math.min(hardLimit, LONGEST_TIMER_MS));
  const started = performance.now();
  const seconds = (): number => (performance.now() - started) / 1000;
  try {
    const reply = await work(stop.signal);
    if ('refusal' in reply) return { status: 'refused', message: reply.refusal, seconds: seconds() };
    return { status: 'done', value: reply.value as Value, seconds: seconds() };
  } catch (error) {
    if (!stop.signal.aborted) return { status: 'failed', message: messageOf(error), seconds: seconds() };
    return { status: 'ended', message: `ended at the time limit of ${timeLimit} s`, seconds: seconds() };
  } finally {
    clearInterval(timer);
  }
}

/** Runs functions away from the main thread, where one that hangs or crashes can be ended. Give it `jobs` calls at most. */
export class Pool {
  private readonly threads: Piscina;
  private readonly listeners = new Map<number | undefined, (message: never) => void>();
  private callsStarted = 0;

  constructor(
    readonly jobs = 1,
    private readonly memory = new MemoryGuard(),
  ) {
    this.threads = new Piscina({
      filename: WORKER,
      minThreads: 0,
      maxThreads: jobs,
      idleTimeout: 60_000,
      atomics: 'disabled',
    });
    this.threads.on('message', (posted?: { id: number; message: never }) =>
      this.listeners.get(posted?.id)?.(posted?.message as never),
    );
    // An engine's stray error between calls ends its thread, and the pool starts another.
    this.threads.on('error', () => undefined);
  }

  /** Never rejects. */
  async call<Value, Message = never>(call: Call, onReport?: (message: Message) => void): Promise<Ending<Value>> {
    const id = this.callsStarted++;
    if (onReport) this.listeners.set(id, onReport);
    const ending = await this.memory.run((outOfMemory) =>
      withHardLimit<Value>(call.timeLimit, (outOfTime) => {
        const request: Request = { id, call, endTime: Date.now() + hardLimitMs(call.timeLimit) };
        const signal = AbortSignal.any([outOfTime, outOfMemory]);
        return this.threads.run(request, { signal }).catch((error) => Promise.reject(outOfMemory.reason ?? error));
      }),
    );
    this.listeners.delete(id);
    return ending;
  }

  /** Works on `jobs` items at a time, and keeps their order. After an error it starts no more. */
  async map<Item, Value>(
    items: readonly Item[],
    work: (item: Item, index: number) => Promise<Value>,
  ): Promise<Value[]> {
    const values = new Array<Value>(items.length);
    let next = 0;
    const lane = async (): Promise<void> => {
      try {
        for (let index = next++; index < items.length; index = next++) values[index] = await work(items[index], index);
      } finally {
        next = items.length;
      }
    };
    await Promise.all(Array.from({ length: this.jobs }, lane));
    return values;
  }

  async close(): Promise<void> {
    await this.threads.destroy();
  }
}
