import { deflateSync } from 'node:zlib';
import { toBytes } from './bytes.ts';
import { crc32 } from './crc32.ts';

const SIGNATURE = '\x89PNG\r\n\x1a\n';
/** Eight bits a channel, RGB, and the only compression, filtering and row order that there are. */
const FORMAT = [8, 2, 0, 0, 0];

const bigEndian = (value: number): Buffer => Buffer.of(value >> 24, value >> 16, value >> 8, value);

function chunk(type: string, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat([toBytes(type), ...parts]);
  return Buffer.concat([bigEndian(body.length - type.length), body, bigEndian(crc32(body))]);
}

/** `rowAt` gives each row's pixels, as 0xRRGGBB. */
export function encodePng(width: number, height: number, rowAt: (y: number) => Uint32Array): Buffer {
  const stride = 1 + 3 * width;
  const rows = Buffer.alloc(stride * height);
  for (let y = 0; y < height; y++)
    rowAt(y).forEach((pixel, x) => void rows.writeUIntBE(pixel, y * stride + 1 + 3 * x, 3));
  return Buffer.concat([
    toBytes(SIGNATURE),
    chunk('IHDR', bigEndian(width), bigEndian(height), Buffer.from(FORMAT)),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND'),
  ]);
}
