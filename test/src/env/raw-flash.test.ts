import { describe, expect, test } from 'vitest';
import { createBoard, sweepPowerCuts } from '../../../src/index.ts';
import { scratchFolder, sh, shBytes, testWith } from '../../support/tools.ts';

const nand = (image?) => ({ nand: [{ chip: 'K9F1G08', image }] });

/** Each with its board, the lines of fw_env.config for its image, and what must exist before a save. */
const LOCATIONS = {
  NAND: { options: nand, places: [0x100000, 0x180000] },
  OneNAND: { options: nand, places: [0x100000, 0x180000] },
  Flash: {
    options: (image?) => ({ parallelNor: [{ address: 0x20000000, size: 0x100000, image }] }),
    places: [0xc0000, 0xe0000],
  },
  UBI: {
    options: () => ({ ...nand(), defaultEnv: Buffer.from('mtdids=nand0=nand0\nmtdparts=nand0:4m(ubi)\n') }),
    prepare: 'ubi part ubi; ubi create env 2000; ubi create env-redund 2000',
  },
};

describe.each(Object.entries(LOCATIONS))('%s', (name, { options, places, prepare = 'true' }) => {
  test('a save survives every power cut', async () => {
    const board = await createBoard(options());
    expect((await board.run(`${prepare}; env select ${name} && setenv a 1 && saveenv && saveenv`)).status).toBe(0);
    const { cuts, failures } = await sweepPowerCuts(board, {
      run: 'setenv a 2; saveenv',
      check: `env select ${name} && env load && test "$a" = 1 -o "$a" = 2`,
    });
    expect([cuts > 10, failures]).toEqual([true, []]);
  });

  if (!places) return;
  testWith('fw_printenv')('its image goes both ways with fw_printenv and fw_setenv', async () => {
    const folder = scratchFolder();
    const board = await createBoard(options(`${folder}/image`));
    await board.run(`env select ${name}; setenv a 1; saveenv; setenv a 2; saveenv`);
    sh(folder, 'cat >config', places.map((offset) => `image 0x${offset.toString(16)} 0x2000\n`).join(''));
    expect(sh(folder, 'fw_printenv -c config a; fw_setenv -c config a 3')).toBe('a=2\n');
    await board.run('env load');
    expect(board.env.get('a')).toBe('3');
  });
});

test('a NAND copy moves past a bad block, and fails when its range has no good one', async () => {
  const save = async (badBlocks) => {
    const board = await createBoard({ nand: [{ chip: 'K9F1G08', badBlocks }] });
    const { output } = await board.run('env select NAND; setenv a 1; saveenv && saveenv; nand read 1000 120000 2000');
    return { output, ninthBlock: Buffer.from(board.ram.read(0x1000, 0x2000)) };
  };
  expect((await save([8])).ninthBlock.includes('a=1\0')).toBe(true);
  expect((await save([12, 13, 14, 15])).output).toContain('too many bad blocks');
});

testWith('mkenvimage')('Remote is read from memory, and cannot be saved', async () => {
  const board = await createBoard();
  board.ram.write(0x100000, shBytes('/', 'mkenvimage -s 0x2000 -o - -', 'a=remote\n'));
  expect((await board.run('env select Remote && env load')).status).toBe(0);
  expect([board.env.get('a'), (await board.run('saveenv')).status]).toEqual(['remote', 1]);
});
