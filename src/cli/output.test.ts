import { expect, onTestFinished, test, vi } from 'vitest';
import { tallyNoter } from './output.js';

test('progress comes as plain lines, with an estimate that leaves reused runs out', () => {
  vi.useFakeTimers();
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => {
    vi.useRealTimers();
    write.mockRestore();
  });
  const noteTally = tallyNoter();
  for (const [done, wait] of [
    [50, 0],
    [51, 100],
    [52, 11_900],
    [100, 9000],
  ]) {
    vi.advanceTimersByTime(wait);
    noteTally({ done, reused: 50, total: 100 });
  }
  expect(write.mock.calls.flat()).toEqual(['reusing 50 of 100 runs\n', '52 of 100 runs done, about 5 min left\n']);
});
