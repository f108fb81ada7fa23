import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { writeBlob } from '../../../dts/blob.ts';
import { compileSource } from '../../../dts/compile.ts';
import { WARNING } from '../../../lib/events.ts';
import { createBoard } from '../../../src/index.ts';
import { startBoard } from '../../support/board.ts';
import { sandbox } from '../../support/command.ts';
import { scratchFolder } from '../../support/tools.ts';
import { boardWithLayout, KEYS, layout, menu, textline } from './layouts.ts';

const { up, down, left, home, enter, escape: esc, backspace, f10 } = KEYS;
const SMALL = layout([
  menu('fan', 10, ['Quiet', 'Normal', 'Full'], 'key-label = "q", "n", "f";') + textline('name', 20, 4),
]);

async function boardWithFile(contents) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'layout'), contents);
  return Object.assign(await startBoard({ hostfs: true }, folder), { folder });
}

describe('keys without a terminal', () => {
  test.each([
    ['Enter opens the list and picks', enter + down + enter + f10, 0, 'Normal/'],
    ['the list opens on its current item', enter + down + enter + enter + down + enter + f10, 0, 'Full/'],
    ['the highlight stops at the ends', up + enter + up + down.repeat(9) + enter + f10, 0, 'Full/'],
    ['Esc closes a list without a change', enter + down + esc + f10, 0, 'Quiet/'],
    ["an item's key picks it", `${enter}F${f10}`, 0, 'Full/'],
    ['- steps back, round the end', `-${f10}`, 0, 'Full/'],
    ['a textline stops at max-chars', `${down + enter}abcdefg${enter + f10}`, 0, 'Quiet/abcd'],
    ['typing edits at once, and F10 keeps it', `${down}abd${left}c${home + KEYS.delete + f10}`, 0, 'Quiet/bcd'],
    ['a character of several bytes counts once', `${down}\xc3\xa9\xc3\xa9${backspace}xyzw${f10}`, 0, 'Quiet/éxyz'],
    ['Esc drops what was typed', `${down}ab${esc + f10}`, 0, 'Quiet/'],
    ['Ctrl-S saves', '+\x13', 0, 'Normal/'],
    ['Esc leaves at once if nothing changed', `+-${esc}`, 1, 'Quiet/'],
    ['Esc asks, and Y restores the values', `+${down}ab${enter + esc}y`, 1, 'Quiet/'],
    ['N goes back to the menu', `+${esc}n+${f10}`, 0, 'Full/'],
    ['Ctrl-C discards', '+\x03', 1, 'Quiet/'],
  ])('%s', async (_, keys, status, values) => {
    const board = await startBoard(boardWithLayout(SMALL));
    expect(await board.run('cedit run', keys)).toEqual({ status, output: '' });
    await board.run('cedit write_env');
    expect(await board.output('printenv c.fan-str c.name')).toMatch(`c.fan-str=${values.split('/')[0]}\n`);
    expect(Buffer.from(board.firmware.env.get('c.name') ?? '', 'latin1').toString()).toBe(values.split('/')[1]);
  });

  test('the end of the input fails, and changes nothing', async () => {
    const board = await startBoard(boardWithLayout(SMALL));
    expect(await board.run('cedit run', '+')).toEqual({
      status: 1,
      output: expect.stringContaining('input has ended'),
    });
    expect(await board.output('cedit write_env -v')).toContain('c.fan-str=Quiet');
  });

  test('the commands that follow the keys in a pipe reach the shell', () => {
    const input = `cedit run && cedit write_env && saveenv\n${down + enter + down + enter + f10}env load; printenv c.fan-speed-str\n`;
    expect(sandbox(scratchFolder(), ['-q'], input).stdout).toContain('c.fan-speed-str=Normal\n');
  });
});

describe('in the library', () => {
  test('a session shows one picture of the menu, and leaves the output alone', async () => {
    const session = await (await createBoard(boardWithLayout(SMALL))).open('cedit run; echo status $?');
    await session.press('enter', 'down');
    expect(session.screen.split('\n').slice(0, 7)).toEqual([
      'Page 0',
      '',
      '  fan   [Quiet]',
      '      Quiet',
      '    > Normal',
      '      Full',
      '  name  []',
    ]);
    await session.press('enter', 'escape');
    expect(session.screen).toContain('Discard the changes and exit? [Yes] No');
    await session.press('enter');
    expect(session.screen).toBe('status 1');
    expect((await session.close()).output).toBe('status 1\n');
  });

  test('a session shows bootmenu, and picks from it', async () => {
    const board = await createBoard();
    const session = await board.open("setenv bootmenu_0 'One=echo 1'; setenv bootmenu_1 'Two=echo 2'; bootmenu -1");
    expect(session.screen).toMatch(/Boot Menu \*\*\*\n\n +1\. One\n +2\. Two\n +0\. Exit\n/);
    await session.press('down', 'enter');
    expect(session.screen).toBe('2');
  });

  test('a fork has values of its own, and a reset forgets them', async () => {
    const board = await startBoard();
    await board.run('cedit run', `+${f10}`);
    const twin = board.fork();
    await twin.run('cedit run', `+${f10}`);
    const speed = async (one) => /cpu-speed-str=(.*)/.exec(await one.output('cedit write_env -v'))[1];
    expect([await speed(board), await speed(twin)]).toEqual(['1.2 GHz', '1.8 GHz']);
    await board.powerCycle();
    expect(await speed(board)).toBe('800 MHz');
  });
});

describe('stored values', () => {
  test.each([
    ['setenv c.fan-speed 77; cedit read_env', 'from environment: fan-speed has no item with ID 77'],
    ['rtc write c 0d; cedit read_cmos', 'from CMOS: fan-speed has no item with value 3'],
    ['cedit read_fdt hostfs - layout', 'settings: fan-speed has no item with ID 77'],
  ])('%s names the setting and changes nothing', async (commands, message) => {
    const board = await boardWithFile('/dts-v1/; / { cedit-values { cpu-speed = <32>; fan-speed = <77>; }; };');
    const before = await board.output('cedit write_env -v; setenv c.cpu-speed 32');
    expect(await board.run(commands)).toEqual({ status: 1, output: expect.stringContaining(message) });
    expect(await board.output('cedit write_env -v')).toBe(before);
  });

  test('any field goes to CMOS and back, and no other bit changes', async () => {
    const field = fc.record({ start: fc.integer({ min: 0x60, max: 0x7e0 }), length: fc.integer({ min: 1, max: 32 }) });
    const board = await boardWithFile('');
    const cmos = async () => {
      await board.run('rtc read c f4 1000');
      return BigInt(`0x${board.firmware.ram.read(0x1000, 0xf4).reverse().toString('hex')}`) << 0x60n;
    };
    await fc.assert(
      fc.asyncProperty(field, fc.bigInt(1n, 0xffffffffn), async ({ start, length }, random) => {
        const mask = (1n << BigInt(length)) - 1n;
        const value = random & mask || 1n;
        const bits = `item-value = <0 ${value}>; start-bit = <${start}>; bit-length = <${length}>;`;
        writeFileSync(join(board.folder, 'layout'), `/dts-v1/; / { ${layout([menu('m', 10, ['a', 'b'], bits)])} };`);
        await board.run('random 1000 f4; rtc write c f4 1000; cedit load hostfs - layout');
        const before = await cmos();
        await board.run('setenv c.m 12; cedit read_env; cedit write_cmos');
        expect(await cmos()).toBe((before & ~(mask << BigInt(start))) | (value << BigInt(start)));
        expect(await board.output('cedit load hostfs - layout; cedit read_cmos; cedit write_env -v')).toMatch('c.m=12');
      }),
      { numRuns: 40 },
    );
  });

  test('write_cmos takes the second clock by its name', async () => {
    const board = await startBoard({ board: 'test' });
    await board.run('cedit run; cedit write_cmos rtc@61', `+${f10}`);
    expect(await board.output('rtc read c 1; rtc dev 1; rtc read c 1')).toMatch(/0c: 00 .*0c: 01 /s);
  });

  test('text that U-Boot has no room for is a warning', async () => {
    const board = await startBoard(boardWithLayout(SMALL));
    const rules = [];
    board.firmware.events.on(WARNING, ({ rule }) => rules.push(rule));
    await board.run('cedit run', `${down}abc${f10}`);
    expect(rules).toEqual([]);
    await board.run('cedit run', `${down}d${f10}`);
    expect(rules).toEqual(['textline-full']);
  });
});

describe('cedit load', () => {
  test('takes source with a header of IDs, and labels from the strings table', async () => {
    const nodes = 'm { type = "menu"; id = <ID_M>; title = "M"; item-id = <ID_A>; item-label-id = <ID_TEXT>; };';
    const board = await boardWithFile(
      `/dts-v1/;\n#include "ids.h"\n/ { ${layout([nodes], 'a { id = <ID_TEXT>; value = "From the table"; };')} };`,
    );
    writeFileSync(join(board.folder, 'ids.h'), 'enum { ID_M = EXPOID_BASE_ID, ID_A, ID_TEXT };');
    expect(await board.output('cedit load hostfs - layout; cedit write_env -v')).toMatch(
      'c.m=6\nc.m-str=From the table\n',
    );
  });

  test('names the line of a mistake in source', async () => {
    const board = await boardWithFile(`/dts-v1/; / { ${layout(['\nm { id = <10>;\ntype = "dial"; };'])} };`);
    expect(await board.output('cedit load hostfs - layout')).toMatch(/^layout:3:1: \/scenes\/s0\/m: type is "dial"/);
  });

  test('a damaged layout loads and runs, or is refused', async () => {
    const bits = 'item-value = <1 2>; start-bit = <0x80>; bit-length = <2>; title-id = <7>;';
    const nodes = layout([menu('m', 10, ['a', 'b'], bits) + textline('t', 20, 4)], 's { id = <7>; value = "x"; };');
    const good = writeBlob(compileSource(`/dts-v1/; / { ${nodes} };`, { file: 'layout' }));
    const board = await boardWithFile('');
    const statuses = new Set();
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.nat(good.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 }),
        async (edits) => {
          const bytes = Buffer.from(good);
          for (const [offset, byte] of edits) bytes[offset] = byte;
          writeFileSync(join(board.folder, 'layout'), bytes);
          statuses.add((await board.run('cedit load hostfs - layout')).status);
          const commands = ['run', 'write_env', 'read_env', 'write_cmos', 'read_cmos', 'write_fdt hostfs - out'];
          await board.run(commands.map((command) => `cedit ${command}`).join(';'), `+${down}x${f10}`);
        },
      ),
      { numRuns: 150 },
    );
    expect(statuses).toEqual(new Set([0, 1]));
  });
});

describe('bootmenu', () => {
  const ENTRIES = 'for n in 0 1 2; do setenv bootmenu_$n test $n=echo ran $n; done; setenv bootmenu_default 1';

  test.each([
    [enter, 'ran 1\n'],
    [up + up + enter, 'ran 0\n'],
    [down + enter, 'ran 2\n'],
    [down.repeat(5) + enter, ''],
    ['x3', 'ran 2\n'],
    ['0', ''],
    [esc, ''],
  ])('the keys %j run %j', async (keys, ran) => {
    const board = await startBoard();
    const { status, output } = await board.run(`${ENTRIES}; bootmenu 5`, keys);
    expect([status, output.split('\x1b[?25h\x1b[2J\x1b[1;1H')[1]]).toEqual([0, ran]);
  });

  test('without a delay and without input it fails, with the cursor shown', async () => {
    const { status, output } = await (await startBoard()).run(`${ENTRIES}; bootmenu -1`);
    expect([status, output]).toEqual([1, expect.stringMatching(/\?25h.*input has ended/)]);
  });
});
