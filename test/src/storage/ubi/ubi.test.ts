import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createBoard, sweepPowerCuts } from '../../../../src/index.ts';
import { scratchFolder, sh, testWith } from '../../../support/tools.ts';

const defaultEnv = Buffer.from('mtdids=nand0=nand0\nmtdparts=nand0:4m(ubi)\n');
const boardWith = (option = {}) => createBoard({ defaultEnv, nand: [{ chip: 'MT29F1G08', ...option }] });

testWith('ubinize')("ubinize's volumes are read, and its autoresize one grows", async () => {
  const folder = scratchFolder();
  const volume = (id, name, more) => `[${name}]\nmode=ubi\nvol_id=${id}\nvol_name=${name}\n${more}\n`;
  const config =
    volume(0, 'kernel', 'vol_type=static\nimage=kernel') + volume(3, 'data', 'vol_size=1KiB\nvol_flags=autoresize');
  sh(folder, 'cat >ubi.ini; seq 60000 >kernel; ubinize -o ubi.img -m 2048 -p 128KiB ubi.ini', config);
  const kernel = readFileSync(join(folder, 'kernel'));
  const board = await boardWith({ image: readFileSync(join(folder, 'ubi.img')) });
  expect((await board.run('ubi part ubi; ubi list; ubi read 100000 kernel')).output).toContain('0: kernel\n3: data\n');
  expect(board.env.get('filesize')).toBe(kernel.length.toString(16));
  expect(kernel.equals(board.ram.read(0x100000, kernel.length))).toBe(true);
  expect((await board.run('ubi info')).output).toMatch(/available PEBs: +0\n/);
  // More than the ECC mends, in the kernel's first block.
  for (let bit = 0; bit < 8; bit++) board.nand().flipBit(2 * board.nand().eraseSize + 0x1000, bit);
  expect((await board.run('ubi read 100000 kernel')).status).toBe(1);
});

test('volumes hold what was last written, through any changes and restarts', async () => {
  const step = fc.record({
    name: fc.constantFrom('a', 'b', 'c'),
    action: fc.constantFrom('write', 'write', 'remove', 'restart'),
    size: fc.integer({ min: 1, max: 0x28000 }),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 12 }), async (steps) => {
      const board = await boardWith({ badBlocks: [3] });
      const model = new Map();
      await board.run('ubi part ubi');
      for (const { name, action, size } of steps) {
        const length = size.toString(16);
        if (action === 'restart') await board.powerCycle().then(() => board.run('ubi part ubi'));
        if (action === 'remove')
          expect((await board.run(`ubi remove ${name}`)).status).toBe(model.delete(name) ? 0 : 1);
        if (action !== 'write') continue;
        await board.run(`ubi check ${name} || ubi create ${name} 28000 static`);
        expect((await board.run(`random 100000 ${length} ${length}; ubi write 100000 ${name} ${length}`)).status).toBe(
          0,
        );
        model.set(name, Buffer.from(board.ram.read(0x100000, size)));
      }
      for (const [name, data] of model) {
        await board.run(`ubi read 200000 ${name}`);
        expect(data.equals(board.ram.read(0x200000, Number.parseInt(board.env.get('filesize'), 16)))).toBe(true);
      }
    }),
    { numRuns: 6 },
  );
});

test('a change of the volume table is atomic, and an interrupted update is never read as whole', async () => {
  const board = await boardWith();
  await board.run('ubi part ubi; ubi create old 800 static; mw.b 1000 11 800; ubi write 1000 old 800');
  const outcomes = new Set();
  const { cuts, failures } = await sweepPowerCuts(board, {
    run: 'ubi rename old new; mw.b 1000 22 800; ubi write 1000 new 800',
    async check(board) {
      expect((await board.run('ubi part ubi && ubi list name')).status).toBe(0);
      const { status } = await board.run('ubi read 2000 $name');
      outcomes.add(`${board.env.get('name')} ${status ? 'damaged' : [...new Set(board.ram.read(0x2000, 0x800))]}`);
    },
  });
  expect([cuts > 50, failures]).toEqual([true, []]);
  expect(outcomes).toEqual(new Set(['old 17', 'new 17', 'new damaged', 'new 34']));
});
