import { expect } from 'vitest';
import { scratchFolder, testWith } from '../support/tools.ts';
import { inputOf } from './mutate.ts';
import { accepts } from './target.ts';
import { samplesOf, TARGETS } from './targets.ts';

const ROUNDS = 150;
const FIRST = Number(process.env.SEED ?? 1) * ROUNDS;

for (const [name, target] of Object.entries(TARGETS)) {
  testWith(...(target.tools?.split(' ') ?? []))(
    `${name}: mutated input is taken, or refused with a clear error`,
    async () => {
      const folder = scratchFolder();
      const samples = await samplesOf(target, folder);
      let taken = 0;
      for (let round = FIRST; round < FIRST + ROUNDS; round++) {
        if (await accepts(target, inputOf(target, samples, round), folder)) taken++;
      }
      // If all were refused, the target would no longer reach beyond its parser's first check.
      expect(taken).toBeGreaterThan(0);
    },
  );
}
