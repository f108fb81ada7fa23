import type { Device } from '../../../drivers/model/driver.ts';
import { type Framebuffer, VIDEO } from '../../../drivers/video/framebuffer.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { SilentFailure } from '../../../lib/errors.ts';
import { parseDecimal, parseHex } from '../../../lib/parse-number.ts';
import { type Bitmap, bitmapAt, drawBitmap } from '../../boot/splash.ts';
import { Vidconsole } from '../../console/vidconsole.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { explainFailure } from '../failure.ts';

function requireLcd(firmware: Firmware): Device<Framebuffer> {
  const [device] = firmware.devices.list(VIDEO);
  if (device) return device;
  const failure = new SilentFailure('this board has no LCD', 'ENODEV');
  explainFailure(firmware, failure, '-l and --lcd-png add one');
  throw failure;
}

function lcdConsole(firmware: Firmware): Vidconsole {
  const device = requireLcd(firmware);
  device.use();
  return new Vidconsole(device);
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
        const bitmap = bitmapOf(firmware, address);
        drawBitmap(requireLcd(firmware), bitmap, place);
        return 0;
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
  run: (firmware, [text = '']) => lcdConsole(firmware).write(text),
});

export const setcurs = defineCommand({
  name: 'setcurs',
  summary: 'move the cursor of the LCD',
  usage: '<column> <row>',
  details: 'Both are decimal, and count from 0.',
  minArgs: 2,
  maxArgs: 2,
  repeatable: true,
  run: (firmware, [column = '', row = '']) => lcdConsole(firmware).moveTo(parseDecimal(column), parseDecimal(row)),
});
