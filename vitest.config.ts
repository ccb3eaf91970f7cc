import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{src,properties,test}/**/*.test.ts'],
    maxWorkers: '100%',
    // Generous, since no test asserts on time and CI machines are slow.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
