import { type FlagValues, integerFlag, switchFlag, valueFlag } from '../../board/options/flag.ts';

export const TEST_FLAGS = {
  only: valueFlag('Run only the cases whose name contains this'),
  update: switchFlag('Rewrite the outputs that no longer match', 'u'),
  files: valueFlag("Start each case with a copy of this folder, not of the current one and the transcript's"),
  junit: { ...valueFlag('Write the results as JUnit XML, to this file or junit.xml'), requiresArg: false },
  coverage: { ...valueFlag('Write which script lines ran as lcov, to this file or lcov.info'), requiresArg: false },
  quiet: switchFlag('Name the failures without their diffs', 'q'),
  'max-steps': integerFlag('max-steps', 'Fail a line that still runs after this many steps (1000000)'),
} as const;

export type TestValues = FlagValues<typeof TEST_FLAGS>;
