import type { Ram } from '../../../drivers/ram.ts';
import type { Range } from '../../../dts/node.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { crc32 } from '../../../lib/crc32.ts';
import { alignUp, hex } from '../../../lib/numbers.ts';
import { readRecord, text, u8, u32be } from '../../../lib/record.ts';
import { ARCHITECTURES, COMPRESSIONS, describeSize, describeTime, SYSTEMS, TYPES } from './names.ts';

export const LEGACY_MAGIC = 0x27051956;

const HEADER = {
  headerCrc: u32be(4),
  time: u32be(8),
  size: u32be(12),
  load: u32be(16),
  entry: u32be(20),
  dataCrc: u32be(24),
  os: u8(28),
  arch: u8(29),
  type: u8(30),
  compression: u8(31),
  name: text(32, 32),
};
const HEADER_SIZE = 64;
const WORD_SIZE = 4;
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
    this.#header = ram.read(address, HEADER_SIZE);
    const { os, arch, type, compression, load, entry, size } = readRecord(HEADER, this.#header);
    this.os = SYSTEMS.name(os);
    this.arch = ARCHITECTURES.name(arch);
    this.type = TYPES.name(type);
    this.compression = COMPRESSIONS.name(compression);
    this.load = load;
    this.entry = entry;
    this.data = { address: address + HEADER_SIZE, size };
  }

  get whole(): Range {
    return { address: this.address, size: HEADER_SIZE + this.data.size };
  }

  get headerIsIntact(): boolean {
    const blanked = Buffer.from(this.#header);
    HEADER.headerCrc.write(blanked, 0);
    return crc32(blanked) === HEADER.headerCrc.read(this.#header);
  }

  get dataIsIntact(): boolean {
    const { address, size } = this.data;
    if (size > this.ram.available(address)) return false;
    let crc = 0;
    for (const chunk of this.ram.chunks(address, size)) crc = crc32(chunk, crc);
    return crc === HEADER.dataCrc.read(this.#header);
  }

  /** The files of a multi-file image or a script: a list of sizes that ends in 0, then each file, padded to 4 bytes. */
  parts(): Range[] {
    const sizes: number[] = [];
    while (sizes.length < MOST_PARTS) {
      const size = this.ram.view(this.data.address + sizes.length * WORD_SIZE, WORD_SIZE).readUInt32BE();
      if (size === 0) break;
      sizes.push(size);
    }
    let next = this.data.address + (sizes.length + 1) * WORD_SIZE;
    return sizes.map((size) => {
      const address = next;
      next += alignUp(size, WORD_SIZE);
      return { address, size };
    });
  }

  describe(): ByteString {
    const kind = `${ARCHITECTURES.title(this.arch)} ${SYSTEMS.title(this.os)} ${TYPES.title(this.type)}`;
    const lines = [
      `Image Name:   ${HEADER.name.read(this.#header)}`,
      `Created:      ${describeTime(HEADER.time.read(this.#header))}`,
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
