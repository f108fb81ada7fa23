import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { createBoard } from '../../../src/index.ts';
import { sandbox } from '../../support/command.ts';
import { scratchFolder, sh, shBytes, testWith } from '../../support/tools.ts';

const smallBoard = (depth = 5) =>
  createBoard({
    tree: Buffer.from(`/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; memory { reg = <0 0x1000000>; };
      lcd { compatible = "sandbox,lcd-sdl"; xres = <80>; yres = <50>; log2-depth = <${depth}>; }; };`),
  });

const pixelsOf = (lcd, left, top, width, height) =>
  Array.from({ length: width * height }, (_, at) => lcd.pixel(left + (at % width), top + Math.floor(at / width)));

test('the console wraps, scrolls and clears, in text and in pixels', async () => {
  const board = await smallBoard();
  const lcd = board.lcd();
  await board.run('setenv stdout vidconsole; echo one; echo -n 0123456789two');
  const two = pixelsOf(lcd, 0, 32, 24, 16);
  expect([lcd.text, new Set(two)]).toEqual(['one\n0123456789\ntwo', new Set([0, 0xc0c0c0])]);
  const twin = await board.fork();
  await board.run('echo');
  expect([lcd.text, pixelsOf(lcd, 0, 16, 24, 16)]).toEqual(['0123456789\ntwo', two]);
  expect(new Set(pixelsOf(lcd, 0, 32, 80, 18))).toEqual(new Set([0]));
  await board.run('cls; setcurs 3 1; lcdputs \x1b[1\\;31mX');
  expect([lcd.text, new Set(pixelsOf(lcd, 0, 0, 80, 50))]).toEqual(['\n   X', new Set([0, 0xff0000])]);
  expect(twin.lcd().text).toBe('one\n0123456789\ntwo');
  await board.powerCycle();
  expect(lcd.text).toBe('');
});

const PICTURE = 'ppmrainbow -width 13 -height 5 red blue green';

for (const [name, convert] of Object.entries({
  '24 bits': 'ppmtobmp -bpp 24',
  '8 bits': 'ppmtobmp -bpp 8',
  '1 bit': 'ppmtopgm | pgmtopbm -threshold -value 0.3 | ppmtobmp -bpp 1',
})) {
  testWith('ppmtobmp')(`netpbm's BMP of ${name} comes back from --lcd-png as it was`, () => {
    const folder = scratchFolder();
    sh(folder, `${PICTURE} | ${convert} >logo.bmp`);
    const script = 'load hostfs - 1000 logo.bmp; bmp info 1000; bmp display 1000 -1 m';
    expect(sandbox(folder, ['-q', '--lcd-png', 'lcd.png', '-c', script]).stdout).toContain('Image size    : 13 x 5\n');
    const shown = shBytes(folder, 'pngtopnm lcd.png | pamcut 627 237 13 5 | ppmtoppm');
    expect(shown).toEqual(shBytes(folder, 'bmptopnm logo.bmp | ppmtoppm'));
  });
}

/** Four by three, with the palette black, red and a grey. */
function runLengthBitmap(...data) {
  const file = Buffer.concat([Buffer.alloc(54), Buffer.from('000000000000ff0087878700', 'hex'), Buffer.from(data)]);
  file.write('BM');
  for (const [at, value] of Object.entries({ 10: 66, 14: 40, 18: 4, 22: 3, 28: 8, 30: 1 }))
    file.writeUInt16LE(value, Number(at));
  return file;
}

test('runs, moves and literals of RLE8 are drawn, gzipped too, in the depth of the panel', async () => {
  const board = await smallBoard(4);
  board.ram.write(0x1000, gzipSync(runLengthBitmap(9, 1, 0, 0, 0, 2, 1, 1, 0, 3, 2, 1, 2, 0, 0, 1)));
  expect((await board.run('bmp display 1000')).status).toBe(0);
  const [R, G] = [0xf80000, 0x808480];
  expect(pixelsOf(board.lcd(), 0, 0, 5, 3)).toEqual([0, G, R, G, 0, 0, 0, 0, 0, 0, R, R, R, R, 0]);
  board.ram.write(0x1000, gzipSync(runLengthBitmap(2, 1)));
  expect((await board.run('bmp display 1000')).output).toBe('the BMP ends before its last pixel\n');
});

testWith(
  'ppmtobmp',
  'mcopy',
  'mkfs.vfat',
)('splashimage is loaded from a card and shown at the start', async () => {
  const folder = scratchFolder();
  sh(folder, 'ppmmake red 2 2 | ppmtobmp -bpp 24 >splash.bmp; mkfs.vfat -C card 512; mcopy -i card splash.bmp ::');
  const board = await createBoard({
    mmc: [readFileSync(join(folder, 'card'))],
    defaultEnv: Buffer.from('splashimage=100000\nsplashsource=mmc_fs\nsplashdevpart=0:0\nsplashpos=10,-1\n'),
  });
  expect(pixelsOf(board.lcd(), 9, 479, 4, 1)).toEqual([0, 0xff0000, 0xff0000, 0]);
});

test('the lcd option gives any board one, and prints on it', async () => {
  const tree = Buffer.from(
    '/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; memory { reg = <0 0x1000000>; }; };',
  );
  const board = await createBoard({ tree, lcd: true });
  expect([(await board.run('cls; echo héllo')).output, board.lcd().text]).toEqual([
    expect.stringContaining('héllo'),
    'héllo',
  ]);
  await expect(createBoard({ tree }).then((bare) => bare.lcd())).rejects.toThrow('this board has no LCD');
});
