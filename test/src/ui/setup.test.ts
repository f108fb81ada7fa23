import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { encodeUtf8 } from '../../../lib/bytes.ts';
import { startUp } from '../../../src/board/start-up.ts';
import { HOST_LANGUAGE, MENU_DISPLAY } from '../../../src/expo/session.ts';
import { openSetup } from '../../../src/ui/setup/full-screen.ts';
import { boardWithLayout, KEYS, layout, menu, textline } from '../expo/layouts.ts';
import { assemble, Display, XTERM } from './display.ts';

const { up, down, right, left, home, end, enter, escape: esc, f10 } = KEYS;
const numbered = (stem, count) => Array.from({ length: count }, (_, index) => `${stem}${index}`);

async function openMenu({ options = {}, env = XTERM, size = [], before = 'true', language = undefined } = {}) {
  const display = new Display(...size);
  const { board, port } = assemble(options);
  const { firmware } = board;
  await startUp(firmware);
  firmware.outside.set(HOST_LANGUAGE, language);
  firmware.outside.set(MENU_DISPLAY, { open: async (editor, { tree }) => openSetup(display, env, editor, tree) });
  const status = firmware.shell.runScript(encodeUtf8(`${before}; cedit run && cedit write_env`), 'test');
  onTestFinished(async () => {
    port.input.open = false;
    await status;
  });
  const press = async (...keys) => {
    for (const key of keys) await Promise.race([port.type(encodeUtf8(key)), status]);
    await display.settled();
  };
  await press('');
  return { display, press, status, firmware };
}

test('the default board opens on its first setting, with its tabs, help, prompt and keys', async () => {
  const { display } = await openMenu();
  expect(display.lines[1]).toBe('   Main   Boot   Console');
  expect(display.text).toMatch(/► CPU speed +\[800 MHz\] +│ Runs cool without a +│/);
  expect(display.text).toContain('CMOS 0x0c, bits 0-1');
  expect(display.lines[21]).toContain('Set how the board runs');
  expect(display.lines[23]).toBe(' Up/Down Move  Left/Right Page  Enter Change  F10 Save and exit  Esc Exit');
  expect(['CPU speed', 'Fan speed'].map((title) => display.isInverse(title))).toEqual([true, false]);
});

test('a list opens on its current item, and F10 saves the choice', async () => {
  const { display, press, status, firmware } = await openMenu();
  await press(down, enter, down);
  expect(display.text).toMatch(/│ ● Quiet .*\n.*│► {2}Normal .*\n.*│ {3}Full /);
  expect(display.text).toContain('Follows the temperature');
  await press(enter);
  expect(display.text).toMatch(/1 changed.*► Fan speed +\[Normal\] \*/s);
  await press(enter);
  expect(display.text).toContain('►● Normal');
  await press(esc, f10);
  expect([await status, firmware.env.get('c.fan-speed-str')]).toEqual([0, 'Normal']);
});

test('Esc asks after a change, and gives the terminal back', async () => {
  const { display, press, status } = await openMenu();
  expect([display.screen.buffer.active.type, display.screen.modes.mouseTrackingMode]).toEqual(['alternate', 'vt200']);
  await press('+', esc);
  expect(display.text).toMatch(/Discard the changes and exit\?.*►\[Yes\] +\[No\]/s);
  await press(right, enter);
  expect(display.text).not.toContain('Discard');
  await press(esc, enter);
  expect(await status).toBe(1);
  expect([display.screen.buffer.active.type, display.screen.modes.mouseTrackingMode]).toEqual(['normal', 'none']);
});

test('a textline is edited in place, and slides under its cursor', async () => {
  const { display, press } = await openMenu();
  await press(right, end, 'console=ttyS0,115200 root=/dev/mmcblk0p2');
  expect(display.text).toMatch(/40 of 80.*Kernel arguments +\[.. root=\/dev\/mmcblk0p2 \]/s);
  expect(display.cursor).toEqual(display.find(' ]'));
  await press(home, right);
  expect(display.cursor).toEqual(display.find('onsole='));
  await press(enter);
  expect(display.text).toContain('[console=ttyS0,115200 r…] *');
});

test('long scenes, long lists and many tabs scroll', async () => {
  const settings = numbered('setting', 40).map((name, index) => menu(name, 100 * index + 100, numbered('item', 50)));
  const { display, press } = await openMenu({
    options: boardWithLayout(layout([settings.join(''), ...Array(14).fill('')])),
  });
  expect(display.text).toMatch(/setting0 .*▼/s);
  await press(end);
  expect(display.text).toMatch(/▲.*► setting39 /s);
  expect(display.text).not.toContain('setting0 ');
  await press(enter, end, up);
  expect(display.text).toMatch(/► {2}item48.*item49/s);
  await press(enter);
  expect(display.lines[1]).toMatch(/^ +Page 0 .*►$/);
  await press(left);
  expect(display.lines[1]).toMatch(/^◄.* Page 14$/);
  expect(display.text).toMatch(/This page has no settings.*Prompt 14/s);
});

test('the mouse works on tabs, settings, items, buttons and keys', async () => {
  const { display, press, status, firmware } = await openMenu();
  for (const text of ['Boot ', 'Boot from', 'Network', 'Watchdog', 'Main']) await press(display.mouse(text));
  // That last click only closed the list.
  expect(display.text).toMatch(/Boot from +\[Network\] \*.*► Watchdog +\[Off\] {2}/s);
  await press(display.mouse('Watchdog', 65));
  expect(display.text).toContain('► Kernel arguments');
  for (const text of ['Esc', '[No]', 'F10']) await press(display.mouse(text));
  expect([await status, firmware.env.get('c.boot-from-str')]).toEqual([0, 'Network']);
  expect(firmware.console.port.input.peek()).toBeUndefined();
});

test('markup and control characters are shown as text', async () => {
  const options = boardWithLayout(layout([menu('m', 10, ['{red-fg}{/}\\x1b[2J\\a\\n']) + textline('t', 20, 30)]));
  const { display } = await openMenu({
    options,
    before: "setenv c.m 11; setenv c.t '{bold}\u202e\x9b'; cedit read_env",
  });
  expect(display.text).toMatch('[{red-fg}{/}^[[2J^G^J]');
  expect(display.text).toMatch('[{bold}<202e><9b>]');
});

test('wide and combining characters leave the frame in place, under a pop-up too', async () => {
  const labels = ['日本語の設定です', 'e\u0301 😀 x'];
  const settings = numbered('m', 14).map((name, n) => menu(name, 10 * n + 10, n % 2 ? labels.toReversed() : labels));
  const { display, press } = await openMenu({ options: boardWithLayout(layout([settings.join('')])) });
  for (const key of [down, enter, down, enter, esc, 'n']) {
    await press(key);
    for (let y = 3; y < 20; y++) expect(display.cellAt({ x: 79, y }).getChars()).toBe('│');
  }
  expect(display.text.match(/\[日本語の設定です\]/g)).toHaveLength(8);
});

test.each([
  [undefined, 'true', 'Fan'],
  ['es_MX.UTF-8', 'true', 'Ventilación'],
  ['pt_BR', 'true', 'Ventoinha'],
  ['es', 'setenv lang fr', 'Fan'],
  ['C', 'setenv lang es', 'Ventilación'],
])('with the language %s and %s the title is %s', async (language, before, title) => {
  const strings = 'a { id = <7>; value = "Fan"; value-es = "Ventilación"; value-pt-BR = "Ventoinha"; };';
  const options = boardWithLayout(layout([menu('m', 10, ['a'], 'title-id = <7>;')], strings));
  expect((await openMenu({ options, before, language })).display.text).toContain(`► ${title} `);
});

test('the theme sets the spacing and the colours', async () => {
  const nodes = layout([menu('one', 10, ['a']) + menu('two', 20, ['b'])]);
  const theme =
    'font-size = <20>; menu-inset = <20>; menuitem-gap-y = <20>; menu-title-margin-x = <50>; white-on-black;';
  const plain = (await openMenu({ options: boardWithLayout(nodes) })).display;
  const themed = (await openMenu({ options: boardWithLayout(nodes, `bootstd { cedit-theme { ${theme} }; };`) }))
    .display;
  expect([plain.find('two'), themed.find('two'), themed.find('[b]')]).toEqual([
    { x: 4, y: 5 },
    { x: 6, y: 7 },
    { x: 14, y: 7 },
  ]);
  expect([plain, themed].map((display) => display.cellAt(display.find('two')).getBgColor())).toEqual([252, 233]);
});

test.each([
  [{ ...XTERM, NO_COLOR: '1' }, '►', /\[[\d;]*\b(3\d|4\d)\b[\d;]*m/],
  [{ TERM: 'xterm', LANG: 'C.UTF-8' }, '►', /;5;/],
  [{ TERM: 'tmux-256color' }, '>', /[^\0-\x7f]/],
  [{ TERM: 'vt100', LANG: 'C.UTF-8' }, '>', /[^\0-\x7f]|\[[\d;]*\b(3\d|4\d)\b[\d;]*m|\?10\d\d/],
])('on %j the highlight is an inverse %s, and %s is never sent', async (env, pointer, unwanted) => {
  const { display, press } = await openMenu({ env });
  await press(down);
  expect(display.isInverse(`${pointer} Fan speed`)).toBe(true);
  expect(display.lines[2]).toMatch(/^┌─+┬─+┐$/);
  expect(display.received.match(unwanted)?.[0]).toBeUndefined();
});

test('it follows a change of size', async () => {
  const { display } = await openMenu();
  await display.resize(120, 40);
  expect([display.lines[38].length, display.lines[39]]).toEqual([120, expect.stringContaining('F10')]);
  await display.resize(40, 10);
  expect(display.text).toMatch(/► CPU speed +\[800 MHz\].*Runs cool.*F10 Save and exit {2}Esc Exit$/s);
});

test('any keys at any size leave a menu that F10 saves', async () => {
  const keys = fc.array(fc.constantFrom(up, down, right, end, enter, enter, '+', '界', 'n', '\x1b[<0;9;6M'), {
    maxLength: 12,
  });
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 2, max: 90 }),
      fc.integer({ min: 1, max: 26 }),
      keys,
      async (columns, rows, typed) => {
        const { display, press, status } = await openMenu();
        await press(...typed);
        await display.resize(columns, rows);
        await press(enter + down + f10);
        expect(await status).toBe(0);
      },
    ),
    { numRuns: 30 },
  );
});
