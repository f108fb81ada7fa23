import fc from 'fast-check';
import { afterAll } from 'vitest';
import { notRun } from './command-runs.ts';

// Property tests repeat exactly; SEED explores other inputs.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });

// biome-ignore lint/correctness/noEmptyPattern: Vitest requires a pattern for the fixtures, and none is needed.
afterAll(({}, file) => {
  file.meta.commandsNotRun = [...notRun];
});
