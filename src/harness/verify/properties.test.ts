import { expect, test } from 'vitest';
import { WITHIN_GAP } from './properties.js';

test('a gap of just --max-gap holds, as it does in compare, whatever the binary noise', async () => {
  const optimum = async () => ({ value: 1.14, provedBy: 'a search' });
  const findingAt = (objective) => WITHIN_GAP.check({ plan: { objective }, setting: { maxGap: 50 }, optimum });
  expect(await findingAt(0.57)).toBe('holds');
  expect((await findingAt(0.56)).message).toContain('a gap of 50.88%, above 50%');
});
