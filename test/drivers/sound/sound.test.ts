import { expect, test } from 'vitest';
import { createBoard } from '../../../src/index.ts';
import { sandbox } from '../../support/command.ts';
import { scratchFolder, sh, testWith } from '../../support/tools.ts';

test('a note has its length and pitch, and takes its time on the clock', async () => {
  const board = await createBoard();
  const left = [];
  board.on('sound', ({ samples }) => left.push(...samples.filter((_, index) => index % 2 === 0)));
  const start = board.clock.micros;
  await board.run('sound play 250 1000 10 0');
  const risingEdges = left.filter((sample, index) => sample > 0 && !(left[index - 1] > 0));
  expect([left.length, risingEdges.length, new Set(left.slice(12_000))]).toEqual([12_480, 250, new Set([0])]);
  expect(board.clock.micros - start).toBeCloseTo(260_000);
});

testWith('python3')("Python's wave module reads --sound-wav", () => {
  const folder = scratchFolder();
  expect(
    sandbox(folder, ['-q', '--sound-wav', 'beep.wav', '-c', 'sound init; sound play; sound play 500']).status,
  ).toBe(0);
  const script = "import wave; w = wave.open('beep.wav'); print(w.getparams()[:4], len(w.readframes(99999)))";
  expect(sh(folder, 'python3', script)).toBe('(2, 2, 48000, 72000) 288000\n');
  expect(sandbox(folder, ['--sound-wav', 'no/beep.wav'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot write no/beep.wav'),
  });
});
