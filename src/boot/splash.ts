import type { Device } from '../../drivers/model/driver.ts';
import { type Framebuffer, VIDEO } from '../../drivers/video/framebuffer.ts';
import { type BmpHeader, decodeBmp, readBmpHeader } from '../../lib/bmp.ts';
import type { ByteString } from '../../lib/bytes.ts';
import { decompress, detectCompression } from '../../lib/compression/index.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { WARNING } from '../../lib/events.ts';
import { MiB } from '../../lib/numbers.ts';
import { parseDecimal } from '../../lib/parse-number.ts';
import type { Machine } from '../console/machine.ts';
import { Vidconsole } from '../console/vidconsole.ts';
import type { Firmware } from '../shell/firmware.ts';
import { BLOCK_INTERFACES } from '../storage/block/interfaces.ts';
import { loadFile, MountFailure, requireMount } from '../storage/fs/mount.ts';

const LARGEST_UNPACKED = 64 * MiB;

export interface Bitmap {
  readonly file: Uint8Array;
  readonly header: BmpHeader;
}

/** The BMP file at an address, which may be gzipped. */
export function bitmapAt({ ram }: Machine, address: number): Bitmap {
  ram.check(address, 1);
  const stored = ram.view(address, ram.extent(address));
  const file = detectCompression(stored) === 'gzip' ? decompress('gzip', stored, LARGEST_UNPACKED) : stored;
  const header = readBmpHeader(file);
  if (!header) throw new BoardError('There is no valid bmp file at the given address');
  return { file, header };
}

/** `m` is the middle, and a negative number counts from the far edge. */
function position(text: ByteString, spare: number): number {
  if (text.startsWith('m')) return Math.max(0, Math.floor(spare / 2));
  return text.startsWith('-') ? Math.max(0, spare + 1 - parseDecimal(text.slice(1))) : parseDecimal(text);
}

/** `place` is the column and the row, as `position` reads them. */
export function drawBitmap(lcd: Device<Framebuffer>, { file, header }: Bitmap, place: readonly ByteString[]): void {
  const [x = '0', y = '0'] = place;
  const screen = lcd.use();
  const left = position(x, screen.width - header.width);
  const top = position(y, screen.height - header.height);
  decodeBmp(file, header, (column, row, pixels) => {
    if (column < header.width) screen.draw(left + column, top + row, pixels.subarray(0, header.width - column));
  });
  new Vidconsole(lcd).notePicture();
}

/** Shows the picture at `splashimage`, which `splashsource` may first load. A failure stops no start. */
export function showSplash(firmware: Firmware): void {
  const { env, devices, events } = firmware;
  const address = env.getHex('splashimage');
  if (address === undefined) return;
  const [lcd] = devices.list(VIDEO);
  if (!lcd) return;
  const failure = attempt(() => {
    loadSplashFile(firmware, address);
    drawBitmap(lcd, bitmapAt(firmware, address), env.get('splashpos')?.split(',') ?? []);
  });
  if (!failure) return;
  const sources = BLOCK_INTERFACES.flatMap(({ splashSource }) => splashSource ?? []);
  const fix = `set splashsource to ${sources.join(' or ')}, and check splashdevpart and splashfile`;
  events.emit(WARNING, { rule: 'no-splash', message: `there is no splash screen: ${failure.message}`, fix });
}

/** Without a `splashsource` that can be mounted, the picture is what already lies at `address`. */
function loadSplashFile(firmware: Firmware, address: number): void {
  const { env } = firmware;
  const source = env.get('splashsource') ?? '';
  const iface = BLOCK_INTERFACES.find(({ splashSource }) => splashSource === source);
  if (!iface) return;
  const mount = attempt(() => requireMount(firmware, iface.name, env.get('splashdevpart') ?? '0:1'));
  if (mount instanceof MountFailure) return;
  if (mount instanceof BoardError) throw mount;
  loadFile(firmware, mount, env.get('splashfile') ?? 'splash.bmp', { address });
}
