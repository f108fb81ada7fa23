import type { Ram } from '../../../drivers/ram.ts';
import type { Range } from '../../../dts/node.ts';
import { type ByteString, cString } from '../../../lib/bytes.ts';
import { crc32 } from '../../../lib/crc32.ts';
import { alignUp, hex } from '../../../lib/numbers.ts';
import { ARCHITECTURES, COMPRESSIONS, describeSize, describeTime, SYSTEMS, TYPES } from './names.ts';

export const LEGACY_MAGIC = 0x27051956;

const HEADER_SIZE = 64;
const FIELD = { headerCrc: 4, time: 8, size: 12, load: 16, entry: 20, dataCrc: 24 };
const BYTE_FIELD = { os: 28, arch: 29, type: 30, compression: 31, name: 32 };
/** Bounds the table of a damaged multi-file image. */
const MOST_PARTS = 1024;

/** A uImage: a 64-byte header and its data. */
export class LegacyImage {
  readonly os: string;
  readonly arch: string;
  readonly type: string;
  readonly compression: string;
  readonly load: number;
  readonly entry: number;
  readonly data: Range;
  readonly #header: Buffer;

  constructor(
    private readonly ram: Ram,
    readonly address: number,
  ) {
    const header = ram.read(address, HEADER_SIZE);
    this.#header = header;
    this.os = SYSTEMS.name(header.readUInt8(BYTE_FIELD.os));
    this.arch = ARCHITECTURES.name(header.readUInt8(BYTE_FIELD.arch));
    this.type = TYPES.name(header.readUInt8(BYTE_FIELD.type));
    this.compression = COMPRESSIONS.name(header.readUInt8(BYTE_FIELD.compression));
    this.load = header.readUInt32BE(FIELD.load);
    this.entry = header.readUInt32BE(FIELD.entry);
    this.data = { address: address + HEADER_SIZE, size: header.readUInt32BE(FIELD.size) };
  }

  get whole(): Range {
    return { address: this.address, size: HEADER_SIZE + this.data.size };
  }

  get headerIsIntact(): boolean {
    const blanked = Buffer.from(this.#header).fill(0, FIELD.headerCrc, FIELD.headerCrc + 4);
    return crc32(blanked) === this.#header.readUInt32BE(FIELD.headerCrc);
  }

  get dataIsIntact(): boolean {
    const { address, size } = this.data;
    if (size > this.ram.available(address)) return false;
    let crc = 0;
    for (const chunk of this.ram.chunks(address, size)) crc = crc32(chunk, crc);
    return crc === this.#header.readUInt32BE(FIELD.dataCrc);
  }

  /** The files of a multi-file image or a script: a list of sizes that ends in 0, then each file, padded to 4 bytes. */
  parts(): Range[] {
    const sizes: number[] = [];
    while (sizes.length < MOST_PARTS) {
      const size = this.ram.view(this.data.address + sizes.length * 4, 4).readUInt32BE();
      if (size === 0) break;
      sizes.push(size);
    }
    let next = this.data.address + (sizes.length + 1) * 4;
    return sizes.map((size) => {
      const address = next;
      next += alignUp(size, 4);
      return { address, size };
    });
  }

  describe(): ByteString {
    const kind = `${ARCHITECTURES.title(this.arch)} ${SYSTEMS.title(this.os)} ${TYPES.title(this.type)}`;
    const lines = [
      `Image Name:   ${cString(this.#header.subarray(BYTE_FIELD.name))}`,
      `Created:      ${describeTime(this.#header.readUInt32BE(FIELD.time))}`,
      `Image Type:   ${kind} (${COMPRESSIONS.title(this.compression)})`,
      `Data Size:    ${describeSize(this.data.size)}`,
      `Load Address: ${hex(this.load, 8)}`,
      `Entry Point:  ${hex(this.entry, 8)}`,
    ];
    if (this.type === 'multi' || this.type === 'script') {
      lines.push('Contents:', ...this.parts().map(({ size }, index) => `   Image ${index}: ${describeSize(size)}`));
    }
    return lines.map((line) => `   ${line}\n`).join('');
  }
}
