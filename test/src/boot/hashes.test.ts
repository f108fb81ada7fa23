import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { sh, testWith } from '../../support/tools.ts';
import { boardIn, fitSource, folderWith, makeFit } from './images.ts';

const test = testWith('mkimage', 'dtc', 'fdtput', 'fdtget');

const TWO_HASHES = fitSource({ inImage: 'hash-2 { algo = "crc32"; };' });
const COMMANDS = ['bootm 2000000', 'iminfo 2000000', 'imxtract 2000000 kernel 3000000'];

async function run(folder, command) {
  const board = await boardIn(folder);
  return board.run(`load hostfs - 2000000 image.fit; ${command}`);
}

const FIRST = 'image.fit /images/kernel/hash-1';
const SECOND = 'image.fit /images/kernel/hash-2';

for (const [what, change, cause] of [
  ['a wrong second hash', `fdtput -tx ${SECOND} value 0`, "Bad hash value for 'hash-2'"],
  [
    'a hash that is wrong only in its last byte',
    `fdtput -tbx ${FIRST} value $(fdtget -tbx ${FIRST} value | sed 's/ [^ ]*$/ 0/')`,
    "Bad hash value for 'hash-1'",
  ],
  [
    'a hash that is cut short',
    `fdtput -tbx ${FIRST} value $(fdtget -tbx ${FIRST} value | cut -d' ' -f-4)`,
    "Bad hash value len for 'hash-1'",
  ],
  ['a hash without a value', `fdtput -d ${FIRST} value`, "Can't get hash value property for 'hash-1'"],
  ['a hash without an algorithm', `fdtput -d ${FIRST} algo`, "Can't get hash algo property for 'hash-1'"],
  ['an unknown algorithm', `fdtput -ts ${FIRST} algo sha7`, "Unsupported hash algorithm for 'hash-1'"],
  [
    'a wrong hash whose uboot-ignore is 0',
    `fdtput -tx ${SECOND} value 0; fdtput -tx ${SECOND} uboot-ignore 0`,
    "Bad hash value for 'hash-2'",
  ],
]) {
  test(`${what} fails bootm, iminfo and imxtract`, async () => {
    const folder = folderWith(`${makeFit(TWO_HASHES)}; ${change}`);
    for (const command of COMMANDS) {
      expect(await run(folder, command), command).toMatchObject({ status: 1, output: expect.stringContaining(cause) });
    }
  });
}

test('a wrong hash is passed over if it has uboot-ignore', async () => {
  const folder = folderWith(
    `${makeFit(TWO_HASHES)}; fdtput -tx ${SECOND} value 0; fdtput -tx ${SECOND} uboot-ignore 1`,
  );
  expect(await run(folder, 'bootm 2000000')).toMatchObject({
    ending: 'handoff',
    output: expect.stringContaining('sha256+ crc32-skipped + OK'),
  });
});

test('bootm checks every image that it uses', async () => {
  const folder = folderWith(`${makeFit(TWO_HASHES)}; cp image.fit good.fit`);
  for (const image of ['kernel', 'ramdisk', 'tree', 'blob']) {
    sh(folder, `cp good.fit image.fit; fdtput -tx image.fit /images/${image}/hash-2 value 0`);
    expect(await run(folder, 'bootm 2000000')).toMatchObject({
      status: 1,
      output: expect.stringContaining(`Bad hash value for 'hash-2' hash node in '${image}' image node`),
    });
  }
});

// Another tool could read the second root, which no check has seen.
test('a FIT with a second root is no FIT', async () => {
  const folder = folderWith(makeFit(fitSource()));
  const fit = readFileSync(`${folder}/image.fit`);
  const HEADER = { totalsize: 4, off_dt_struct: 8, off_dt_strings: 12, size_dt_struct: 36 };
  const endToken = fit.readUInt32BE(HEADER.off_dt_struct) + fit.readUInt32BE(HEADER.size_dt_struct) - 4;
  const bootWithTokens = (hex) => {
    const tokens = Buffer.from(hex, 'hex');
    const longer = Buffer.concat([fit.subarray(0, endToken), tokens, fit.subarray(endToken)]);
    for (const field of [HEADER.totalsize, HEADER.off_dt_strings, HEADER.size_dt_struct]) {
      longer.writeUInt32BE(fit.readUInt32BE(field) + tokens.length, field);
    }
    writeFileSync(`${folder}/image.fit`, longer);
    return run(folder, 'bootm 2000000');
  };
  const NOP = '00000004';
  const EMPTY_ROOT = '000000010000000000000002';
  expect((await bootWithTokens(NOP)).ending).toBe('handoff');
  expect(await bootWithTokens(EMPTY_ROOT)).toMatchObject({
    status: 1,
    output: expect.stringContaining('Bad FIT kernel image format!'),
  });
});
