import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createBoard } from '../../../src/index.ts';
import { scratchFolder } from '../../support/tools.ts';

const OPTIONS = { mmc: [new Uint8Array(0x20000)] };

/** Each changes one kind of state. The addresses straddle the pages that forks share. */
const ACTIONS = [
  (board, n) => board.run(`setenv v${n % 3} ${n}`),
  (board, n) => board.run(`local=${n}`),
  (board) => board.run('saveenv'),
  (board, n) => board.run(`mw.b fff8 ${n} 10`),
  (board) => board.run('sf probe; sf write fff8 10fff8 10'),
  (board) => board.run('sf probe; sf erase 100000 10000'),
  (board) => board.run('mmc write fff8 7f 2'),
  (board, n) => board.run(`sleep ${n}`),
  (board) => board.spi(0, 0).transfer(Uint8Array.of(0x06)),
  (board, n) => board.medium('cmos').write(0x80, Uint8Array.of(n)),
  (board) => board.flash().failWrites({ offset: 0x100000, times: 1 }),
  (board) => board.run('reset'),
  (board) => board.powerCycle(),
];

async function stateOf(board) {
  return {
    micros: board.clock.micros,
    env: board.env.all(),
    local: (await board.run('echo $local')).output,
    ram: board.ram.read(0xfff8, 16),
    flash: board.flash().read(0x10fff8, 16),
    wear: board.flash().eraseCounts(),
    status: board.spi(0, 0).transfer(Uint8Array.of(0x05, 0)),
    disk: board.disk('mmc', 0).read(0xfe00, 16),
    cmos: board.medium('cmos').read(0x80, 1),
  };
}

test('each board in a family of forks is as if it alone had lived its history', async () => {
  const move = fc.record({ who: fc.nat(), action: fc.option(fc.constantFrom(...ACTIONS), { freq: 5 }), n: fc.nat(99) });
  const property = fc.asyncProperty(fc.array(move, { minLength: 10, maxLength: 30 }), async (moves) => {
    const family = [{ board: await createBoard(OPTIONS), history: [] }];
    for (const { who, action, n } of moves) {
      const { board, history } = family[who % family.length];
      if (action) {
        await action(board, n);
        history.push([action, n]);
      } else family.push({ board: await board.fork(), history: [...history] });
    }
    for (const { board, history } of family) {
      const alone = await createBoard(OPTIONS);
      for (const [action, n] of history) await action(alone, n);
      expect(await stateOf(board)).toEqual(await stateOf(alone));
    }
  });
  await fc.assert(property, { numRuns: 20 });
});

test('a fork and its parent do not see each other through an image file', async () => {
  const image = join(scratchFolder(), 'spi.bin');
  const board = await createBoard({ spiFlash: [{ chip: 'M25P16', image }] });
  await board.run('setenv a first; saveenv');
  const [idle, busy] = [await board.fork(), await board.fork()];
  await busy.run('setenv a twin; saveenv');
  expect(readFileSync(image).includes('a=twin')).toBe(false);
  await board.run('setenv a parent; saveenv; saveenv');
  for (const each of [board, idle, busy]) await each.powerCycle();
  expect([board, idle, busy].map(({ env }) => env.get('a'))).toEqual(['parent', 'first', 'twin']);
});

test('a fork writes no host file, even where its parent may', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'disk.img'), new Uint8Array(1024));
  const twin = await (await createBoard({ hostfs: folder })).fork();
  await twin.run('mw.b 0 55 200; save hostfs - 0 new 10; save hostfs - 0 disk.img 10; rm hostfs - disk.img');
  expect((await twin.run('host bind 0 disk.img && write host 0:0 0 0 1')).status).toBe(0);
  expect(readdirSync(folder)).toEqual(['disk.img']);
  expect(readFileSync(join(folder, 'disk.img'))).toEqual(Buffer.alloc(1024));
});

test('a fork has no listeners', async () => {
  const board = await createBoard();
  const heard = [];
  board.on('output', (text) => heard.push(text));
  await (await board.fork()).run('echo twin');
  await board.run('echo parent');
  expect(heard.join('')).toBe('parent\n');
});
