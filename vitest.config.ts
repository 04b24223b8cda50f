import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: [process.env.C64CPM_LONG_TESTS ? 'test/long/*.ts' : 'test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
