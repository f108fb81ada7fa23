import xterm from '@xterm/headless';
import { expect, test } from 'vitest';
import { startBoard } from '../../support/board.ts';

const [UP, DOWN, RIGHT, LEFT, HOME, END, DELETE] = ['A', 'B', 'C', 'D', 'H', 'F', '3~'].map((key) => `\x1b[${key}`);
const ctrl = (letters) => [...letters].map((letter) => String.fromCharCode(letter.charCodeAt(0) & 0x1f)).join('');

/** The lines that a terminal shows after these keys, less the last prompt. */
async function screenAfter(keys) {
  const { firmware, port } = await startBoard();
  port.input.push(keys);
  await firmware.shell.interact();
  const terminal = new xterm.Terminal({ convertEol: true, allowProposedApi: true });
  await new Promise((resolve) => terminal.write(port.take(), resolve));
  const lines = Array.from({ length: terminal.buffer.active.length }, (_, y) =>
    terminal.buffer.active.getLine(y).translateToString().trimEnd(),
  );
  return lines.filter((line) => line !== '' && line !== '=>');
}

test.each([
  ['arrows', `echo ac${LEFT}${LEFT}${RIGHT}b`],
  ['Home and End', `cho ab${HOME}e${END}c`],
  ['Backspace and Delete', `echo abxyc${LEFT}${LEFT}\x7f${DELETE}`],
  ['Ctrl-A, -E, -B, -F and -D', `cho axc${ctrl('a')}e${ctrl('ebbd')}b${ctrl('f')}`],
  ['Ctrl-K', `echo abcdef${ctrl('bbbk')}`],
  ['Ctrl-U', `rubbish${ctrl('u')}echo abc`],
  ['Ctrl-W', `echo rubbish${ctrl('w')}abc`],
  ['Ctrl-O, which overwrites', `echo xyc${ctrl('bbbo')}ab`],
  ['Tab', 'ech\tabc'],
])('%s: the screen and the command agree', async (_, keys) => {
  expect(await screenAfter(`${keys}\r`)).toEqual(['=> echo abc', 'abc']);
});

test('the history goes both ways', async () => {
  const lines = await screenAfter(`echo one\recho three\r${UP}${UP}${DOWN}${ctrl('p')}\r`);
  expect(lines.slice(-2)).toEqual(['=> echo one', 'one']);
});

test('Tab completes subcommands and variables, and lists the choices', async () => {
  expect(await screenAfter('env pri\tbaud\t\r')).toEqual(['=> env print baudrate', 'baudrate=115200']);
  expect((await screenAfter('printenv std\t'))[1].trim().split(/ +/)).toEqual(['stderr', 'stdin', 'stdout']);
});

test('Ctrl-C drops a line and a block', async () => {
  expect((await screenAfter(`if true; then\recho no${ctrl('c')}echo yes\r`)).slice(-3)).toEqual([
    '> echo no<INTERRUPT>',
    '=> echo yes',
    'yes',
  ]);
});

test('pasted lines survive a command that waits', async () => {
  expect(await screenAfter('sleep 1\r\nfor a in 1; do echo $a; done\r\necho last\r\n')).toEqual([
    '=> sleep 1',
    '=> for a in 1; do echo $a; done',
    '1',
    '=> echo last',
    'last',
  ]);
});
