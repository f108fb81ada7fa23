const MAGIC = 0xa1b2c3d4;
const VERSION = { major: 2, minor: 4 };
const SNAP_LENGTH = 0xffff;
const LINKTYPE_ETHERNET = 1;

/** The start of a capture file in libpcap's classic format. */
export function pcapHeader(): Buffer {
  const header = Buffer.alloc(24);
  header.writeUInt32LE(MAGIC, 0);
  header.writeUInt16LE(VERSION.major, 4);
  header.writeUInt16LE(VERSION.minor, 6);
  header.writeUInt32LE(SNAP_LENGTH, 16);
  header.writeUInt32LE(LINKTYPE_ETHERNET, 20);
  return header;
}

/** `unixMicros` is a whole number. */
export function pcapRecord(frame: Uint8Array, unixMicros: number): Buffer {
  const header = Buffer.alloc(16);
  header.writeUInt32LE(Math.floor(unixMicros / 1e6) >>> 0, 0);
  header.writeUInt32LE(unixMicros % 1e6, 4);
  header.writeUInt32LE(frame.length, 8);
  header.writeUInt32LE(frame.length, 12);
  return Buffer.concat([header, frame]);
}
