import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { I2C_TRANSFER } from '../../../drivers/i2c/transfer.ts';
import { SPI_TRANSFER } from '../../../drivers/spi/port.ts';
import { encodeUtf8 } from '../../../lib/bytes.ts';
import { startUp } from '../../../src/board/start-up.ts';
import { BoardScreen } from '../../../src/ui/board/board-screen.ts';
import { ConsolePanel } from '../../../src/ui/board/console-panel.ts';
import { Desk } from '../../../src/ui/board/desk.ts';
import { Terminal } from '../../../src/ui/terminal.ts';
import { scratchFolder } from '../../support/tools.ts';
import { KEYS } from '../expo/layouts.ts';
import { assemble, Display, XTERM } from './display.ts';

const { down, end, enter, escape: esc, pageUp, pageDown, f2, f3, f10 } = KEYS;

async function openUi({ options = {}, size = [], env = XTERM, folder = '/', lcd = false } = {}) {
  const display = new Display(...size);
  const { board, port } = assemble(options, folder);
  const [console, quit] = [new ConsolePanel(), vi.fn()];
  const screen = new BoardScreen({ output: display, env, board, console, lcd, quit });
  port.listen((text) => {
    console.buffer.write(text);
    screen.refresh();
  });
  onTestFinished(() => screen.close());
  await startUp(board.firmware);
  void board.firmware.shell.interact();
  /** Types, and waits until the screen shows `wanted`. */
  const type = async (keys, wanted) => {
    screen.type(encodeUtf8(keys));
    await vi.waitFor(() => expect(display.text).toMatch(wanted), { timeout: 30_000, interval: 10 });
  };
  await type('', '=>');
  return { display, type, quit, firmware: board.firmware };
}

test('at 80x24 the console has its full width, above four panels', async () => {
  const { display, type } = await openUi();
  await type('md.b 0 10\r', /^00000000: (00 ){16} \.{16}\n=>$/m);
  expect(display.text).toMatch(/Console.*Flash M25P16 2 MiB.*CMOS rtc@43.*Environment.*Ctrl-Q Quit$/s);
  expect(display.find(' Bus ').x).toBeGreaterThan(40);
  expect(display.cursor).toEqual({ x: 3, y: display.find('Flash M25').y - 1 });
});

test('with more room the panels stand beside the console, and then in two columns', async () => {
  const { display } = await openUi();
  await display.resize(130, 40);
  expect(display.lines[0]).toMatch(/Console.*Flash/);
  await display.resize(240, 60);
  expect(display.lines[0]).toMatch(/Console.*Flash.*Bus/);
  expect(display.text).toMatch(/│f0:( 00){16} /);
});

test('the flash map shows what is written, the copies of the environment and wear', async () => {
  const { display, type } = await openUi();
  expect(display.text).toMatch(/000000 12·{30} .*0x0: empty.*0x10000: empty/s);
  await type('saveenv\r', /0x0: active.*0x10000: empty/s);
  await type('saveenv\r', /0x0: spare.*0x10000: active/s);
  await type(
    'sf probe; for n in 1 2 3 4; do sf erase 40000 10000; done; sf write 0 60000 20000\r',
    '000000 12····██··',
  );
  expect(display.text).toMatch(/wear ▂▂ {2}▇ .*▇ 4 erases/s);
  await type('sf write 0 10005 4\r', '0x10000: bad CRC');
});

test('the map sees what another program wrote to the image', async () => {
  const folder = scratchFolder();
  const { type } = await openUi({ folder, options: { spiFlash: [{ chip: 'M25P16', image: 'spi.bin' }] } });
  writeFileSync(join(folder, 'spi.bin'), Buffer.alloc(0x200000, 0xff).fill(0, 0x1f0000));
  await type('true\r', /12·{29}█/);
});

test('unsaved changes to the environment come first, marked, until saveenv', async () => {
  const { display, type } = await openUi();
  await type('setenv old 1; saveenv\r', 'Environment saved');
  await type("setenv new '{bold}x{/}'; setenv arch; setenv old 2\r", 'Environment 3 unsaved');
  expect(display.text).toMatch(/^\+ new=\{bold\}x\{\/\} .*\n\* old=2 .*\n- arch=sandbox /m);
  await type('saveenv\r', 'Environment saved');
});

test('CMOS bytes and decoded transfers appear, and looking causes none', async () => {
  const { display, type, firmware } = await openUi();
  await type('rtc write c0 4869; sspi 0:0 32 9f; sspi 0:0 32 9f\r', 'spi 0:0 RDID -> 20 20 15 ×2');
  expect(display.text).toMatch(/c0: 48 69 00 .* Hi\..*i2c 0 rtc@43 write c0: 48 69/s);
  const heard = vi.fn();
  for (const topic of [SPI_TRANSFER, I2C_TRANSFER]) firmware.events.on(topic, heard);
  await display.resize(200, 50);
  expect(heard).not.toHaveBeenCalled();
});

test('the console scrolls back by key and by wheel, and typing returns to its end', async () => {
  const { display, type } = await openUi();
  await type('md.b 0 400\r', '000003f0:');
  await type(pageUp, /▼9 .*00000360:/s);
  await type(display.mouse('00000360:', 64), '▼12 ');
  await type(pageUp.repeat(20), 'Model: sandboard');
  await type(pageDown, '▲9 ');
  await type('e', /000003f0:.*\n=> e$/m);
});

test('line editing, colours and stray control characters stay inside the console', async () => {
  const { display, type, firmware } = await openUi();
  await type(`echo 日c${KEYS.left}é\r`, /^日éc$/m);
  firmware.console.print('\x1b[31mred\x1b[0m \x1b]0;title\x07\x1bc\x0e\n');
  await type('', /red \^\[\]0;title\^\[c\^N$/m);
  expect(display.cellAt(display.find('red ^')).getFgColor()).toBe(1);
  await type('cls\r', /Console ─+\n=>\n\n/);
});

test('F2 moves the focus, F3 zooms, and Esc or typing returns to the console', async () => {
  const { display, type, quit } = await openUi();
  await type(f2 + f2 + end, /Environment.*▲.*stdout=serial/s);
  expect(['Environment  defaults', 'Console ─'].map((title) => display.isInverse(title))).toEqual([true, false]);
  await type(f3, /^─ Environment .*arch=sandbox.*stdout=serial.*Show all/s);
  await type(esc, /^─ Console/);
  await type(f3, 'CMOS');
  await type(display.mouse('CMOS'), 'Esc Console');
  await type('echo typed\r', /^typed\n=>$/m);
  await type('\x11', '=>');
  expect(quit).toHaveBeenCalledOnce();
});

test('cedit run covers a small screen, and only the console of a large one', async () => {
  const { display, type } = await openUi();
  await type('cedit run && cedit write_env && cedit write_cmos\r', '► CPU speed');
  expect(display.text).not.toContain('Environment');
  await display.resize(130, 36);
  expect(display.text).toMatch(/Setup.*Flash.*► CPU speed.*Environment/s);
  await type(display.mouse('Fan speed'), '►● Quiet');
  await type(down + enter + f10, '+ c.baud-rate=91');
  expect(display.text).toMatch(/Console.*08: .. .. .. .. 04 /s);
});

test('bootmenu takes the room that it needs', async () => {
  const { display, type } = await openUi();
  await type('for n in 0 1 2 3 4 5; do setenv bootmenu_$n entry $n=echo ran $n; done; bootmenu -1\r', '0. Exit');
  expect(display.text).toMatch(/U-Boot Boot Menu.*ESC to quit/s);
  expect(display.isInverse('1. entry 0')).toBe(true);
  await type(down + enter, /ran 1\n=>.*Flash/s);
});

test('a board without a flash or a clock has no panel for them', async () => {
  const { display } = await openUi({ options: { tree: Buffer.from('/dts-v1/; / { };') } });
  expect(display.text).toMatch(/Environment.*Bus/);
  expect(display.text).not.toMatch(/Flash|CMOS/);
});

test('it draws at every small size', async () => {
  const { display, type } = await openUi({ options: { board: 'test' } });
  for (const columns of [2, 9, 39, 79, 120]) for (const rows of [1, 2, 5, 16, 22]) await display.resize(columns, rows);
  await type(f2 + f3, /M25P16.*W25Q128/s);
});

test('a panel that does not fit waits behind F2, and takes keys and clicks', async () => {
  const display = new Display();
  let on = false;
  const toggle = () => {
    on = !on;
    return true;
  };
  const fillers = ['A', 'B', 'C', 'D'].map((title) => ({ title, lines: () => [] }));
  const button = { title: 'Button', press: toggle, lines: () => [[{ text: on ? 'held' : 'released', click: toggle }]] };
  const desk = new Desk(new ConsolePanel(), [...fillers, button], () => {});
  const terminal = new Terminal(display, XTERM, (canvas) => desk.paint(canvas));
  onTestFinished(() => terminal.close());
  const shown = async (...names) => {
    for (const name of names) desk.press({ name });
    terminal.draw();
    await display.settled();
    return display.text;
  };
  expect(await shown()).toContain('Next panel (1 more)');
  expect(await shown('f2', 'f2', 'f2', 'f2', 'f2', 'enter')).toContain('held');
  terminal.click(display.find('held').x, display.find('held').y);
  expect(await shown()).toContain('released');
});

test('the GPIO panel holds a button, and shows an LED', async () => {
  const { type } = await openUi();
  await type(`led status on\r${f2.repeat(5)}`, /> recovery \(a3\) +released.*status \(a1\) +lit/s);
  await type(' ', /recovery \(a3\) +held {2}driven/);
  await type(`${esc}`, /PgUp/);
  await type('button recovery\r', /^on$/m);
});

test('the LCD panel shows text or pixels, and types on the keyboard of the EC', async () => {
  const { type, display } = await openUi({ options: { lcd: true }, size: [160, 40], lcd: true });
  await type(`cls\r${f2}`, /LCD +640 x 480.*Text or pixels/s);
  await type('echo Hi\r', /^Hi +│Hi/m);
  expect(display.text).not.toContain('▀');
  await type(`echo ${'#'.repeat(60)}\r\t`, '▀');
});
