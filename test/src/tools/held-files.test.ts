// Files that a board writes while no host file may change are lasting state, so a sweep cuts their writes too.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createBoard, sweepPowerCuts } from '../../../src/index.ts';
import { sandbox } from '../../support/command.ts';
import { scratchFolder } from '../../support/tools.ts';

const ON_THE_NETWORK = 'setenv ipaddr 10.0.2.15; setenv serverip 10.0.2.2';

/** What `load` finds after each cut, without repeats. Undefined stands for no file. */
async function statesAfterCuts(options, run, load) {
  const states = new Set();
  await sweepPowerCuts(options, {
    run,
    async check(board) {
      const { status } = await board.run(load);
      const size = Number.parseInt(board.env.get('filesize') ?? '0', 16);
      states.add(status === 0 ? Buffer.from(board.ram.read(0x2000, size)).toString('latin1') : undefined);
    },
  });
  return states;
}

describe('a cut in a save to hostfs', () => {
  const SAVE = 'mw.b 1000 2a 4; save hostfs - 1000 f 4';
  const LOAD = 'load hostfs - 2000 f';

  test('leaves a new file missing, empty or short', async () => {
    const folder = scratchFolder();
    const states = await statesAfterCuts({ hostfs: folder }, SAVE, LOAD);
    expect(states).toEqual(new Set([undefined, '', '*', '**', '***', '****']));
    expect(readdirSync(folder)).toEqual([]);
  });

  test('leaves a file of zeros short too', async () => {
    const states = await statesAfterCuts({ hostfs: scratchFolder() }, 'save hostfs - 1000 f 2', LOAD);
    expect(states).toEqual(new Set([undefined, '', '\0', '\0\0']));
  });

  test('leaves an old file partly overwritten', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'f'), 'ab');
    expect(await statesAfterCuts({ hostfs: folder }, SAVE, LOAD)).toEqual(new Set(['ab', '*b', '**', '***', '****']));
    expect(readFileSync(join(folder, 'f'), 'utf8')).toBe('ab');
  });

  test('tears the image of a card that the board has', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'f'), Buffer.alloc(512, 'a'));
    const options = { hostfs: folder, mmc: [join(folder, 'f')] };
    const states = await statesAfterCuts(options, `mmc info; ${SAVE}`, 'mmc read 2000 0 1; setenv filesize 4');
    expect(states).toEqual(new Set(['aaaa', '*aaa', '**aa', '***a', '****']));
  });

  test('fails a check that needs the whole file, and --save writes what the cut left', () => {
    const folder = scratchFolder();
    const sweep = ['powercut', '-c', SAVE];
    const check = `if ${LOAD}; then itest $filesize == 4; else true; fi`;
    const { status, stdout } = sandbox(folder, [...sweep, '--check', check, '--json']);
    expect(status).toBe(1);
    const { cuts, failures } = JSON.parse(stdout);
    expect([cuts, failures.map(({ cut }) => cut)]).toEqual([5, [2, 3, 4, 5]]);
    expect(failures[2]).toMatchObject({ medium: 'f', operation: 'write', damage: 'the first 2 of 4 bytes done' });

    sandbox(folder, [...sweep, '--cut', '1', '--save', 'first']);
    sandbox(folder, [...sweep, '--cut', '4', '--save', 'fourth']);
    expect(readdirSync(join(folder, 'first'))).toEqual([]);
    expect(readFileSync(join(folder, 'fourth/f'), 'utf8')).toBe('**');
  });
});

describe('a cut in a TFTP upload leaves the old file or the new one', () => {
  const PUT = `${ON_THE_NETWORK}; mw.b 1000 2a 4; tftpput 1000 4 f; tftpput 1000 2 f`;
  const GET = `${ON_THE_NETWORK}; tftpboot 2000 f`;

  test('in a folder', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'f'), 'older');
    expect(await statesAfterCuts({ tftpRoot: folder }, PUT, GET)).toEqual(new Set(['older', '****', '**']));
    expect(readFileSync(join(folder, 'f'), 'utf8')).toBe('older');
  });

  test('among files given as bytes', async () => {
    expect(await statesAfterCuts({ tftpRoot: {} }, PUT, GET)).toEqual(new Set([undefined, '****', '**']));
  });
});

test('what a disk writes to a held file is in that file after a power cycle', async () => {
  const board = await createBoard({ hostfs: scratchFolder(), snapshot: true });
  await board.run('save hostfs - 1000 disk.img 400; host bind d disk.img; mw.b 1000 2a 200; write host 0 1000 1 1');
  await board.powerCycle();
  expect((await board.run('load hostfs - 2000 disk.img')).status).toBe(0);
  expect([...board.ram.read(0x21ff, 2)]).toEqual([0, 0x2a]);
});

test("a save that runs past the end of a chip's image reaches the chip, and is read back whole", async () => {
  const folder = scratchFolder();
  const image = join(folder, 'spi.bin');
  writeFileSync(image, Buffer.alloc(0x200000, 0xff));
  const board = await createBoard({ hostfs: folder, snapshot: true, spiFlash: [{ chip: 'M25P16', image }] });
  await board.run('mw.l 1000 04030201; save hostfs - 1000 spi.bin 4 1ffffe; load hostfs - 2000 spi.bin 0 1ffffd');
  expect([...board.flash().read(0x1ffffe, 2)]).toEqual([1, 2]);
  expect([board.env.get('filesize'), ...board.ram.read(0x2000, 5)]).toEqual(['5', 0xff, 1, 2, 3, 4]);
});

test('a held file outlasts a restart in a transcript', () => {
  const folder = scratchFolder();
  const lines = [
    '=== held',
    '=> save hostfs - 1000 f 30',
    '{...}',
    '@ restart',
    '=> size hostfs - f; echo $filesize',
    '30',
  ];
  writeFileSync(join(folder, 'held.t'), `${lines.join('\n')}\n`);
  expect(sandbox(folder, ['test', '--snapshot', 'held.t'])).toMatchObject({ status: 0 });
});

test('a held file reads as the host would have it, and a fork keeps its own', async () => {
  const PAGE = 0x10000;
  const nearAPage = fc.tuple(fc.nat(2), fc.nat(8)).map(([pages, bytes]) => Math.max(0, pages * PAGE + bytes - 4));
  const saves = fc.array(fc.record({ at: nearAPage, length: nearAPage }), { minLength: 1, maxLength: 5 });
  const contents = async (board) => {
    await board.run('load hostfs - 1000000 f');
    return Buffer.from(board.ram.read(0x1000000, Number.parseInt(board.env.get('filesize'), 16)));
  };
  const property = fc.asyncProperty(nearAPage, saves, async (oldLength, steps) => {
    const [real, held] = [scratchFolder(), scratchFolder()];
    for (const folder of [real, held]) writeFileSync(join(folder, 'f'), Buffer.alloc(oldLength, 'old'));
    const onHost = await createBoard({ hostfs: real });
    const inMemory = await createBoard({ hostfs: held, snapshot: true });
    for (const [index, { at, length }] of steps.entries()) {
      const expectedInFork = readFileSync(join(real, 'f'));
      const fork = await inMemory.fork();
      const save = `mw.b 0 ${index + 1} 30000; save hostfs - 0 f ${length.toString(16)} ${at.toString(16)}`;
      await onHost.run(save);
      await inMemory.run(save);
      expect((await contents(inMemory)).equals(readFileSync(join(real, 'f')))).toBe(true);
      expect((await contents(fork)).equals(expectedInFork)).toBe(true);
    }
  });
  await fc.assert(property, { numRuns: 40 });
});
