import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 250;

/** Narrowed to file and network requests once a call has left something for good, such as a pool of connections. */
let awaited = /./;

/**
 * Call it before some work, and await what it returns after. That waits a moment for whatever the work began and did not
 * await, so that an error there is charged to this work and not to the next.
 */
export function watchLooseEnds(): () => Promise<void> {
  const count = (): number => process.getActiveResourcesInfo().filter((type) => awaited.test(type)).length;
  const before = count();
  return async () => {
    const giveUp = performance.now() + PATIENCE_MS;
    await nextTurn();
    await null;
    while (count() > before) {
      if (performance.now() > giveUp) {
        awaited = /Req/;
        return;
      }
      await sleep(1);
    }
  };
}
