import { type FlagValues, integerFlag, switchFlag, valueFlag } from '../flag-group.ts';
import { defineTool } from '../tool.ts';

const flags = {
  only: valueFlag('Run only the cases whose name contains this'),
  update: switchFlag('Rewrite the outputs that no longer match', 'u'),
  files: valueFlag("Start each case with a copy of this folder, not of the current one and the transcript's"),
  junit: { ...valueFlag('Write the results as JUnit XML, to this file or junit.xml'), requiresArg: false },
  coverage: { ...valueFlag('Write which script lines ran as lcov, to this file or lcov.info'), requiresArg: false },
  quiet: switchFlag('Name the failures without their diffs', 'q'),
  'max-steps': integerFlag('max-steps', 'Fail a line that still runs after this many steps (1000000)'),
} as const;

export type TestValues = FlagValues<typeof flags>;

export const testTool = defineTool({
  name: 'test',
  summary: 'Replay console transcripts and compare the output',
  operands: '<file.t>...',
  flags,
  takesBoard: true,
  examples: [
    ['sandbox test -d board.dtb *.t', 'Run every case, each on a copy of this folder'],
    ['sandbox test --update boot.t', 'Fill in what the board prints'],
  ],
  async run(values, operands, board) {
    const { runTests } = await import('./test-run.ts');
    return runTests(values, operands, board);
  },
});
