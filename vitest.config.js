import { defineConfig } from 'vitest/config';
import { everyCommandRuns } from './test/support/every-command-runs.js';

export default defineConfig({
  plugins: [everyCommandRuns],
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/build.ts'],
    setupFiles: ['test/support/setup.ts'],
    // A guard against hangs on a loaded machine; no test asserts a time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // A board is a value, so test files can share a process.
    isolate: false,
    // Most tests wait for other programs, so no core is kept free.
    maxWorkers: '100%',
  },
});
