// Capture files in libpcap's classic format: a file header, and then a header before each frame.
import { newRecord, u16le, u32le } from '../../lib/record.ts';

const FILE_HEADER = {
  magic: u32le(0),
  majorVersion: u16le(4),
  minorVersion: u16le(6),
  snapLength: u32le(16),
  linkType: u32le(20),
};
const FILE_HEADER_SIZE = 24;
const RECORD_HEADER = { seconds: u32le(0), micros: u32le(4), capturedLength: u32le(8), originalLength: u32le(12) };
const RECORD_HEADER_SIZE = 16;

const MAGIC = 0xa1b2c3d4;
const SNAP_LENGTH = 0xffff;
const LINKTYPE_ETHERNET = 1;

export function pcapHeader(): Buffer {
  return newRecord(FILE_HEADER, FILE_HEADER_SIZE, {
    magic: MAGIC,
    majorVersion: 2,
    minorVersion: 4,
    snapLength: SNAP_LENGTH,
    linkType: LINKTYPE_ETHERNET,
  });
}

/** `unixMicros` is a whole number. */
export function pcapRecord(frame: Uint8Array, unixMicros: number): Buffer {
  const header = newRecord(RECORD_HEADER, RECORD_HEADER_SIZE, {
    seconds: Math.floor(unixMicros / 1e6) >>> 0,
    micros: unixMicros % 1e6,
    capturedLength: frame.length,
    originalLength: frame.length,
  });
  return Buffer.concat([header, frame]);
}
