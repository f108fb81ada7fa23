import { defineTool } from '../tool.ts';
import { TEST_FLAGS } from './test-flags.ts';

export const testTool = defineTool({
  name: 'test',
  summary: 'Replay console transcripts and compare the output',
  operands: '<file.t>...',
  flags: TEST_FLAGS,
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
