import { VIDEO } from '../../../drivers/video/framebuffer.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { parseDecimal, parseHex } from '../../../lib/parse-number.ts';
import { type Bitmap, bitmapAt, showBitmap } from '../../boot/splash.ts';
import { Vidconsole } from '../../console/vidconsole.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { explainFailure } from '../failure.ts';

function noLcd(firmware: Firmware): number {
  explainFailure(firmware, new BoardError('this board has no LCD'), '-l and --lcd-png add one');
  return 1;
}

function onConsole(firmware: Firmware, use: (console: Vidconsole) => void): number {
  const [device] = firmware.devices.list(VIDEO);
  if (!device) return noLcd(firmware);
  device.use();
  use(new Vidconsole(device));
  return 0;
}

function bitmapOf(firmware: Firmware, address: ByteString | undefined): Bitmap {
  return bitmapAt(firmware, address === undefined ? firmware.env.loadAddress : parseHex(address));
}

export const bmp = defineCommand({
  name: 'bmp',
  summary: 'work with a BMP picture in memory, which may be gzipped',
  repeatable: true,
  subcommands: [
    {
      name: 'info',
      summary: 'describe it',
      usage: '[<address>]',
      maxArgs: 1,
      run(firmware, [address]) {
        const { width, height, bits, compression } = bitmapOf(firmware, address).header;
        firmware.console.println(
          `Image size    : ${width} x ${height}\nBits per pixel: ${bits}\nCompression   : ${compression}`,
        );
      },
    },
    {
      name: 'display',
      summary: 'draw it on the LCD',
      usage: '[<address> [<x> <y>]]',
      details: '<x> and <y> are decimal; m is the middle, and a negative number counts from the far edge',
      maxArgs: 3,
      run(firmware, [address, ...place]) {
        if (place.length === 1) return USAGE;
        return showBitmap(firmware, bitmapOf(firmware, address), place) ? 0 : noLcd(firmware);
      },
    },
  ],
});

export const lcdputs = defineCommand({
  name: 'lcdputs',
  summary: 'write text at the cursor of the LCD',
  usage: '<text>',
  minArgs: 1,
  maxArgs: 1,
  repeatable: true,
  run: (firmware, [text = '']) => onConsole(firmware, (console) => console.write(text)),
});

export const setcurs = defineCommand({
  name: 'setcurs',
  summary: 'move the cursor of the LCD',
  usage: '<column> <row>',
  details: 'Both are decimal, and count from 0.',
  minArgs: 2,
  maxArgs: 2,
  repeatable: true,
  run: (firmware, [column = '', row = '']) =>
    onConsole(firmware, (console) => console.moveTo(parseDecimal(column), parseDecimal(row))),
});
