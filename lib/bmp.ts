import { asBuffer } from './bytes.ts';
import { BoardError } from './errors.ts';
import { alignUp } from './numbers.ts';
import { i32le, readRecord, text, u16le, u32le } from './record.ts';

/** BITMAPFILEHEADER, then the start of BITMAPINFOHEADER. The palette follows the second, whose size varies. */
const HEADER = {
  type: text(0, 2),
  dataOffset: u32le(10),
  infoHeaderSize: u32le(14),
  width: i32le(18),
  height: i32le(22),
  bitCount: u16le(28),
  compression: u32le(30),
};
const BMP_HEADER_SIZE = 54;

const FILE_HEADER_SIZE = 14;
const MAX_SIDE = 16384;
const COMPRESSION = { NONE: 0, RLE8: 1, BIT_FIELDS: 3 } as const;
const ESCAPE = { END_OF_LINE: 0, END: 1, MOVE: 2 } as const;

export interface BmpHeader {
  readonly width: number;
  readonly height: number;
  readonly bits: number;
  readonly compression: number;
}

/** Takes a run of pixels, as 0xRRGGBB, from a column of a row. Rows count from the top. */
export type PaintRun = (x: number, y: number, pixels: Uint32Array) => void;

/** Undefined if it is no BMP file. */
export function readBmpHeader(bytes: Uint8Array): BmpHeader | undefined {
  if (bytes.length < BMP_HEADER_SIZE) return undefined;
  const { type, width, height, bitCount, compression } = readRecord(HEADER, bytes);
  return type === 'BM' ? { width, height, bits: bitCount, compression } : undefined;
}

/** Decodes what U-Boot can: bottom-up pictures of 1, 8, 16 (as 5-6-5), 24 or 32 bits, and RLE8. */
export function decodeBmp(bytes: Uint8Array, { width, height, bits, compression }: BmpHeader, paint: PaintRun): void {
  const file = asBuffer(bytes);
  if (Math.min(width, height) < 1 || Math.max(width, height) > MAX_SIDE) {
    throw new BoardError(`a BMP of ${width} x ${height} cannot be shown: each side must be from 1 to ${MAX_SIDE}`);
  }
  const data = file.subarray(HEADER.dataOffset.read(file));
  const palette = file.subarray(FILE_HEADER_SIZE + HEADER.infoHeaderSize.read(file));
  const colourOf = (index: number): number => (index * 4 + 3 <= palette.length ? palette.readUIntLE(index * 4, 3) : 0);
  if (compression === COMPRESSION.RLE8 && bits === 8) {
    decodeRuns(data, height, colourOf, paint);
    return;
  }
  const readers: Record<number, (row: Buffer, x: number) => number> = {
    1: (row, x) => colourOf((row.readUInt8(x >> 3) >> (7 - (x & 7))) & 1),
    8: (row, x) => colourOf(row.readUInt8(x)),
    16: (row, x) => from565(row.readUInt16LE(x * 2)),
    24: (row, x) => row.readUIntLE(x * 3, 3),
    32: (row, x) => row.readUIntLE(x * 4, 3),
  };
  const pixelAt = readers[bits];
  if (!pixelAt || (compression !== COMPRESSION.NONE && compression !== COMPRESSION.BIT_FIELDS)) {
    throw new BoardError(`a BMP of ${bits} bits with compression ${compression} cannot be shown`, 'EOPNOTSUPP');
  }
  const stride = alignUp(width * bits, 32) / 8;
  if (data.length < stride * height) throw cutOff();
  const pixels = new Uint32Array(width);
  for (let y = 0; y < height; y++) {
    const row = data.subarray((height - 1 - y) * stride);
    for (let x = 0; x < width; x++) pixels[x] = pixelAt(row, x);
    paint(0, y, pixels);
  }
}

const cutOff = (): BoardError => new BoardError('the BMP ends before its last pixel', 'EBADMSG');

const from565 = (pixel: number): number => ((pixel & 0xf800) << 8) | ((pixel & 0x7e0) << 5) | ((pixel & 0x1f) << 3);

function decodeRuns(data: Buffer, height: number, colourOf: (index: number) => number, paint: PaintRun): void {
  let at = 0;
  let x = 0;
  let y = height - 1;
  while (y >= 0) {
    // A count of 0 makes `value` an escape, or else the number of pixels that follow one by one.
    const [count, value, across = 0, up = 0] = data.subarray(at, at + 4);
    if (count === undefined || value === undefined) throw cutOff();
    at += 2;
    if (count > 0) {
      paint(x, y, new Uint32Array(count).fill(colourOf(value)));
      x += count;
    } else if (value === ESCAPE.END_OF_LINE) {
      x = 0;
      y--;
    } else if (value === ESCAPE.END) {
      return;
    } else if (value === ESCAPE.MOVE) {
      x += across;
      y -= up;
      at += 2;
    } else {
      paint(x, y, Uint32Array.from(data.subarray(at, at + value), colourOf));
      x += value;
      at += alignUp(value, 2);
    }
  }
}
