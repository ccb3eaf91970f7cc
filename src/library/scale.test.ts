import { expect, test } from 'vitest';
import { scratch } from '../../test/support.js';
import { standingManifest, writeManifest } from '../harness/store/manifest.js';
import { runSweeps } from './scale.js';

test("a sweep that ends before its first size leaves no earlier sweep's result standing", async () => {
  const out = scratch();
  const options = { engines: ['myopic'], family: 'absent', sizes: { periods: [2] }, seed: 1, repeats: 1 };
  await writeManifest(out, 'scale', options);
  expect(await standingManifest(out, 'scale')).toBeDefined();
  await expect(runSweeps(options, out)).rejects.toThrow('absent');
  expect(await standingManifest(out, 'scale')).toBeUndefined();
});
