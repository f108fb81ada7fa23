import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SimulatedClock } from '../../../drivers/clock.ts';
import { withFaults } from '../../../drivers/eth/faults.ts';
import { Random } from '../../../lib/random.ts';
import { startBoard } from '../../support/board.ts';

const FILE = Buffer.from(new Random(1).bytes(60_000));
const NUMBERS = Array.from({ length: 200 }, (_, index) => index);

/** The numbered frames that come out of a faulty cable, in one direction. */
function carried(faults, direction) {
  const clock = new SimulatedClock();
  const frames = NUMBERS.map((number) => Buffer.of(number));
  const out = [];
  const cable = {
    send: (frame) => out.push(frame[0]),
    receive: () => (direction === 'in' ? frames.shift() : undefined),
  };
  const link = withFaults(cable, faults, { clock, random: new Random(1) });
  if (direction === 'out') for (const frame of frames) link.send(frame);
  for (const _round of [1, 2]) {
    for (let frame = link.receive(); frame; frame = link.receive()) out.push(frame[0]);
    clock.skip(1_000_000);
  }
  return out;
}

test.each(['in', 'out'])('each fault does what it says to frames going %s', (direction) => {
  expect(carried({}, direction)).toEqual(NUMBERS);
  expect(carried({ lose: 1 }, direction)).toEqual([]);
  expect(carried({ lose: 0.5 }, direction).length).toBeCloseTo(100, -1.7);
  expect(carried({ repeat: 1 }, direction)).toEqual(NUMBERS.flatMap((number) => [number, number]));
  expect(carried({ reorder: 1 }, direction)).toEqual(NUMBERS.map((number) => number ^ 1));
  expect(carried({ reorder: 0.3 }, direction).sort((a, b) => a - b)).toEqual(NUMBERS);
});

const ROUND_TRIP = 'dhcp in && tftpput $loadaddr $filesize out && tftpboot 2000000 out';

test('transfers survive lost, repeated and reordered frames', async () => {
  const chance = (most) => fc.nat(most).map((percent) => percent / 100);
  const faults = fc.record({ lose: chance(10), repeat: chance(100), reorder: chance(100) });
  await fc.assert(
    fc.asyncProperty(faults, fc.nat(), async (netFaults, seed) => {
      const board = await startBoard({ tftpRoot: { in: FILE }, netFaults, seed });
      const { status, output } = await board.run(ROUND_TRIP);
      expect(status, output).toBe(0);
      expect(board.firmware.ram.read(0x200_0000, FILE.length).equals(FILE)).toBe(true);
    }),
    { numRuns: 60 },
  );
});

test('a seed repeats a run, in a fork too, and another seed does not', async () => {
  const start = (seed) => startBoard({ tftpRoot: { in: FILE }, netFaults: { lose: 0.1, reorder: 0.1 }, seed });
  const board = await start(5);
  const twin = board.fork();
  const output = await board.output(ROUND_TRIP);
  expect(output).toContain('T ');
  expect(await twin.output(ROUND_TRIP)).toBe(output);
  expect(await (await start(5)).output(ROUND_TRIP)).toBe(output);
  expect(await (await start(6)).output(ROUND_TRIP)).not.toBe(output);
});
