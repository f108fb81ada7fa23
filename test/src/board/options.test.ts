import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OPTION_GROUPS } from '../../../src/board/options/index.ts';
import { BoardError, createBoard } from '../../../src/index.ts';
import { scratchFolder } from '../../support/tools.ts';

const NAMES = OPTION_GROUPS.flatMap(({ options }) => Object.keys(options));

test.each([...NAMES, 'commands', 'spiChips', 'i2cChips', 'maxSteps'])('%s refuses a value of no kind', async (name) => {
  const failure = await createBoard({ [name]: Symbol() }).catch((thrown) => thrown);
  expect(failure).toBeInstanceOf(BoardError);
  expect(failure.message).toMatch(new RegExp(`^options\\.${name} must be `));
});

test.each([
  [{ tftpRoot: { Image: 'text' } }, 'options.tftpRoot[Image] must be a Uint8Array'],
  [{ dhcp: { bootfile: 5 } }, 'options.dhcp.bootfile must be a string'],
  [{ dhcp: { bootFile: 'a' } }, "DHCP cannot offer 'bootFile'"],
  [{ netFaults: { lose: 'half' } }, 'options.netFaults.lose must be a number'],
  [{ nand: [{ chip: 'K9F5608', ecc: 'bch' }] }, 'options.nand[0].ecc must be one of none, soft, soft_bch, hw'],
])('%j is refused by name', async (options, message) => {
  await expect(createBoard(options)).rejects.toThrow(message);
});

test('a misspelt option is refused before any image is created', async () => {
  const folder = scratchFolder();
  const options = { spiFlash: [{ chip: 'M25P16', image: join(folder, 'spi.bin') }], snapShot: true };
  await expect(createBoard(options)).rejects.toThrow("unknown option 'snapShot'");
  expect(readdirSync(folder)).toEqual([]);
});

test('no two groups declare one option, or one flag', () => {
  const options = OPTION_GROUPS.flatMap((group) => Object.values(group.options));
  const flags = options.flatMap((option) => Object.keys(option.flags ?? {}));
  expect(new Set(NAMES).size).toBe(NAMES.length);
  expect(new Set(flags).size).toBe(flags.length);
});
