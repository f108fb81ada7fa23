import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BoardError, createBoard } from '../../../src/index.ts';
import { scratchFolder } from '../../support/tools.ts';

const bytes = (...values) => Uint8Array.from(values);
const utf8 = (text) => new TextEncoder().encode(text);

describe('runs', () => {
  test('give the last status and the output', async () => {
    const board = await createBoard();
    expect(board.banner).toMatch(/^U-Boot .*\nDRAM: {2}256 MiB\n/s);
    expect(await board.run('echo a; echo b')).toEqual({ status: 0, output: 'a\nb\n', ending: 'prompt' });
    expect(await board.run('false')).toEqual({ status: 1, output: '', ending: 'prompt' });
  });

  test('take turns in the order of the calls', async () => {
    const board = await createBoard();
    const results = await Promise.all([board.run('sleep 1; setenv a 1'), board.run('echo $a')]);
    expect(results.map(({ output }) => output)).toEqual(['', '1\n']);
  });

  test('take UTF-8 in and give it back', async () => {
    const board = await createBoard();
    board.env.set('größe', '日本 🙂');
    expect((await board.run('printenv größe; setenv b é; saveenv')).output).toMatch(/^größe=日本 🙂\n/);
    await board.powerCycle();
    expect(board.env.all()).toMatchObject({ größe: '日本 🙂', b: 'é' });
    expect(Buffer.from(board.flash().read(0, 0x20000)).includes('b=\xc3\xa9\0', 0, 'latin1')).toBe(true);
  });

  test('sleep on simulated time', async () => {
    const board = await createBoard();
    const start = board.clock.micros;
    await board.run('sleep 3600');
    board.clock.advance(5e6);
    expect(Math.round((board.clock.micros - start) / 1e6)).toBe(3605);
  });

  test('repeat exactly for one seed', async () => {
    const uuid = async (seed) => {
      const board = await createBoard({ seed, mmc: [new Uint8Array(1 << 20)] });
      await board.run('gpt write mmc 0 "name=a,size=64K"');
      return (await board.run('part uuid mmc 0:1')).output;
    };
    expect(await uuid(5)).toMatch(/^[\da-f-]{36}\n$/);
    expect(await uuid(5)).toBe(await uuid(5));
    expect(await uuid(5)).not.toBe(await uuid(6));
  });

  test('reject an endless loop, and leave the board usable', async () => {
    const board = await createBoard({ maxSteps: 500 });
    board.env.set('spin', 'while true; do true; done');
    await expect(board.run('run spin')).rejects.toThrow('still running after 500 steps');
    expect((await board.run('echo alive')).output).toBe('alive\n');
  });
});

describe('input', () => {
  test.each(['askenv name', 'editenv bootdelay', 'pause', 'cedit run'])(
    'that never comes fails %s',
    async (command) => {
      expect((await (await createBoard()).run(command)).status).toBe(1);
    },
  );

  test('is typed ahead, and what is left over is dropped', async () => {
    const board = await createBoard();
    await board.run('askenv name', { input: 'Ada\nextra\n' });
    expect(board.env.get('name')).toBe('Ada');
    expect((await board.run('askenv other')).status).toBe(1);
  });

  test('comes key by key in a session, which shows the screen', async () => {
    const board = await createBoard();
    const session = await board.open('askenv name');
    await session.type('Ad');
    await session.press('left', 'delete');
    expect(session.screen).toBe("Please enter 'name': A");
    await expect(session.press('f13')).rejects.toThrow("there is no key called 'f13'");
    await session.press('enter');
    await expect(session.type('x')).rejects.toThrow('the commands have ended');
    expect((await session.close()).status).toBe(0);
    expect(board.env.get('name')).toBe('A');
  });

  test('drives the setup menu', async () => {
    const board = await createBoard();
    const session = await board.open('cedit run');
    const highlighted = () => session.screen.match(/^ *> .*/gm);
    const first = highlighted();
    await session.press('down');
    expect(highlighted()).toHaveLength(1);
    expect(highlighted()).not.toEqual(first);
    await session.press('up');
    expect(highlighted()).toEqual(first);
    await session.press('escape');
    expect((await session.close()).ending).toBe('prompt');
  });

  test('ends for an open session at the next run', async () => {
    const board = await createBoard();
    const session = await board.open('askenv name');
    expect((await board.run('echo next')).output).toBe('next\n');
    expect((await session.close()).status).toBe(1);
  });
});

describe('restarts', () => {
  async function usedBoard() {
    const board = await createBoard();
    await board.run('setenv saved 1; saveenv; setenv unsaved 1; local=1; mw.b 1000 5a');
    board.spi(0, 0).transfer(bytes(0x06));
    return board;
  }

  test('a power cycle keeps only what hardware keeps', async () => {
    const board = await usedBoard();
    const [flash, cmos] = [board.spi(0, 0), board.medium('cmos')];
    cmos.write(0x80, bytes(7));
    expect(flash.transfer(bytes(0x05, 0))[1]).toBe(0x02);
    await board.powerCycle();
    expect((await board.run('echo $saved.$unsaved.$local')).output).toBe('1..\n');
    expect(board.ram.read(0x1000, 1)).toEqual(bytes(0));
    expect(flash.transfer(bytes(0x05, 0))[1]).toBe(0);
    expect(cmos.read(0x80, 1)).toEqual(bytes(7));
    expect(board.banner).toContain('Loading Environment from SPIFlash... OK');
  });

  test('a reset also keeps RAM', async () => {
    const board = await usedBoard();
    expect(await board.run('reset; echo never')).toEqual({ status: 0, output: 'resetting ...\n', ending: 'reset' });
    expect([board.env.get('saved'), board.env.get('unsaved')]).toEqual(['1', undefined]);
    expect(board.ram.read(0x1000, 1)).toEqual(bytes(0x5a));
  });

  test('after poweroff the state can be looked at until the next run', async () => {
    const board = await usedBoard();
    expect((await board.run('poweroff')).ending).toBe('poweroff');
    expect(board.env.get('unsaved')).toBe('1');
    expect((await board.run('echo $saved.$unsaved')).output).toBe('1.\n');
  });

  test('boot follows resets only if asked, and ends a boot loop', async () => {
    const board = await createBoard({ defaultEnv: utf8('bootcmd=echo try; reset\n') });
    expect((await board.boot()).output.match(/^try/gm)).toHaveLength(1);
    const { ending, output } = await board.boot({ reboot: true, maxResets: 3 });
    expect([ending, output.match(/^try/gm).length]).toEqual(['reset', 4]);
  });
});

describe('host files', () => {
  test('are out of reach unless an option asks', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'in'), new Uint8Array(512));
    const board = await createBoard();
    for (const command of ['load hostfs - 0 $/in', 'save hostfs - 0 $/out 1', 'ls hostfs - $', 'host bind 0 $/in']) {
      expect((await board.run(command.replace('$', folder))).status, command).toBe(1);
    }
    expect(readdirSync(folder)).toEqual(['in']);
    const allowed = await createBoard({ hostfs: folder });
    expect((await allowed.run('load hostfs - 0 in && save hostfs - 0 out 1')).status).toBe(0);
    expect(readdirSync(folder)).toEqual(['in', 'out']);
  });

  test('an image given as a path is written, and one given as bytes is not', async () => {
    const path = join(scratchFolder(), 'spi.bin');
    await (await createBoard({ spiFlash: [{ chip: 'M25P16', image: path }] })).run('setenv a 1; saveenv');
    const image = readFileSync(path);
    for (const options of [
      { spiFlash: [{ chip: 'M25P16', image }] },
      { spiFlash: [{ chip: 'M25P16', image: path }], snapshot: true },
    ]) {
      const board = await createBoard(options);
      expect(board.env.get('a')).toBe('1');
      await board.run('setenv a 2; saveenv');
      await board.powerCycle();
      expect(board.env.get('a')).toBe('2');
      expect(readFileSync(path).equals(image)).toBe(true);
    }
  });
});

test.each([
  [null, 'options must be an object'],
  [{ spi_sf: '0:0:M25P16:spi.bin' }, "unknown option 'spi_sf'"],
  [{ board: 'pi' }, 'options.board must be one of sandbox, test'],
  [{ tree: 5 }, 'options.tree must be a path or a Uint8Array'],
  [{ tree: '/no/such.dts' }, 'cannot read /no/such.dts'],
  [{ spiFlash: { chip: 'M25P16' } }, 'options.spiFlash must be an array'],
  [{ spiFlash: [{ chip: 'M25P16', file: 'spi.bin' }] }, "options.spiFlash[0] has no 'file': it takes bus, chipSelect"],
  [{ spiFlash: [{ chip: 'M99' }] }, "unknown flash chip 'M99'"],
  [{ mmc: 'sd.img' }, 'options.mmc must be an object or an array'],
  [{ mmc: [{ boot: bytes(1) }] }, "options.mmc[0] has no 'boot'"],
  [{ commands: [{ name: 'x' }] }, 'options.commands[0].run must be a function'],
  [{ commands: [{ name: 'a b', run() {} }] }, "'a b' cannot be the name of a command"],
  [{ i2cChips: [{ bus: 0, address: 0x80, create() {} }] }, '0x80 is no 7-bit I2C address'],
  [{ seed: 1.5 }, 'options.seed must be a whole number'],
  [{ snapshot: 'no' }, 'options.snapshot must be true or false'],
])('the options %j are refused with their cause', async (options, message) => {
  const error = await createBoard(options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(BoardError);
  expect(error.message).toContain(message);
});
