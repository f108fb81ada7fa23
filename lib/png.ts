import { deflateSync } from 'node:zlib';
import { toBytes } from './bytes.ts';
import { crc32 } from './crc32.ts';
import { newRecord, text, u8, u32be } from './record.ts';

const SIGNATURE = '\x89PNG\r\n\x1a\n';

/** The data follows, and then a CRC of the type and the data. */
const CHUNK_HEADER = { length: u32be(0), type: text(4, 4) };
const CHUNK_HEADER_SIZE = 8;
const CRC_SIZE = 4;

/** The compression, filter and interlace methods follow, and are all 0. */
const IHDR = { width: u32be(0), height: u32be(4), bitDepth: u8(8), colourType: u8(9) };
const IHDR_SIZE = 13;
const TRUECOLOUR = 2;
const PIXEL_SIZE = 3;

function chunk(type: string, data: Uint8Array = new Uint8Array()): Buffer {
  const end = CHUNK_HEADER_SIZE + data.length;
  const bytes = newRecord(CHUNK_HEADER, end + CRC_SIZE, { length: data.length, type });
  bytes.set(data, CHUNK_HEADER_SIZE);
  bytes.subarray(end).writeUInt32BE(crc32(bytes.subarray(CHUNK_HEADER.type.offset, end)));
  return bytes;
}

/** `rowAt` gives each row's pixels, as 0xRRGGBB. */
export function encodePng(width: number, height: number, rowAt: (y: number) => Uint32Array): Buffer {
  // Each row begins with its filter type, which stays 0 for none.
  const stride = 1 + PIXEL_SIZE * width;
  const rows = Buffer.alloc(stride * height);
  for (let y = 0; y < height; y++) {
    const start = y * stride + 1;
    rowAt(y).forEach((pixel, x) => {
      rows.writeUIntBE(pixel, start + PIXEL_SIZE * x, PIXEL_SIZE);
    });
  }
  return Buffer.concat([
    toBytes(SIGNATURE),
    chunk('IHDR', newRecord(IHDR, IHDR_SIZE, { width, height, bitDepth: 8, colourType: TRUECOLOUR })),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND'),
  ]);
}
