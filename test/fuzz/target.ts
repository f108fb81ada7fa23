import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from '../../lib/crc32.ts';
import { BoardError } from '../../lib/errors.ts';
import { createBoard } from '../../src/index.ts';

/** Where a target's input is put in RAM. */
export const AT = '100000';

/** Little RAM and few steps keep the largest honest job short. */
const SMALL_TREE = `/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; memory { reg = <0 0x800000>; };
  lcd { compatible = "sandbox,lcd-sdl"; xres = <64>; yres = <64>; }; };`;

export const filesIn = (folder, ...names) => names.map((name) => readFileSync(join(folder, name)));

export const boardWith = (options) => createBoard({ tree: Buffer.from(SMALL_TREE), maxSteps: 300, ...options });

/** Succeeds if the first script does. The others run whatever became of it. */
export async function runAll(board, ...scripts) {
  const statuses = [];
  for (const script of scripts) statuses.push((await board.run(script)).status);
  return statuses[0] === 0;
}

export function inRam(...scripts) {
  return async (input) => {
    const board = await boardWith({});
    board.ram.write(Number.parseInt(AT, 16), input);
    board.env.set('size', input.length.toString(16));
    return runAll(board, ...scripts);
  };
}

export const onDisk =
  (...scripts) =>
  async (input) =>
    runAll(await boardWith({ mmc: [input] }), ...scripts);

/** Writes the CRC of a range at `at`, which counts as zero if it lies inside. */
export function putCrc(bytes, at, start, end, method = 'writeUInt32LE') {
  if (Math.max(at + 4, end) <= bytes.length) bytes[method](crc32(bytes.fill(0, at, at + 4).subarray(start, end)), at);
}

/** Whether the input was accepted. A clear error is a refusal; anything else that is thrown is a finding. */
export async function accepts(target, input, folder) {
  try {
    return Boolean(await target.run(input, folder));
  } catch (thrown) {
    if (thrown instanceof BoardError && thrown.message !== '') return false;
    throw thrown;
  }
}
