import type { DtNode } from '../../dts/node.ts';
import { BoardError } from '../../lib/errors.ts';
import { KiB, MiB } from '../../lib/numbers.ts';
import { type ByteRange, readStore, type Store } from '../../state/store.ts';
import type { Device } from '../model/driver.ts';
import { EcError, REGION, RESULT } from './protocol.ts';

export const WRITE_BLOCK = 4;
export const ERASE_BLOCK = KiB;
const DEFAULT_SIZE = 128 * KiB;
const MAX_SIZE = 16 * MiB;

/** The EC's own flash, laid out by the `flash` child of its node. Without one, each image has half. */
export class EcFlash {
  readonly store: Store;
  readonly #node: DtNode | undefined;

  constructor(device: Device) {
    this.#node = device.node.child('flash');
    const size = this.#node?.u32('size') ?? DEFAULT_SIZE;
    if (size === 0 || size > MAX_SIZE || size % (2 * ERASE_BLOCK)) {
      throw new BoardError(`${device.node.path}: the size of its flash must be a multiple of 2 KiB, up to 16 MiB`);
    }
    this.store = device.store('flash', size, this.#node?.u32('erase-value') === 0 ? 0 : 0xff);
  }

  region(region: number): ByteRange {
    const name = ['ro', 'rw', 'wp-ro'][region];
    if (!name) throw new EcError(RESULT.INVALID_PARAM);
    const node = this.#node?.child(name);
    const half = this.store.size / 2;
    return { offset: node?.u32('image-pos') ?? (region === REGION.RW ? half : 0), length: node?.u32('size') ?? half };
  }

  read(offset: number, length: number): Buffer {
    this.#check(offset, length, 1);
    return readStore(this.store, offset, length);
  }

  /** Programming only moves bits away from their erased value. */
  write(offset: number, data: Uint8Array): void {
    this.#check(offset, data.length, WRITE_BLOCK);
    const cells = readStore(this.store, offset, data.length);
    const programmed = data.map((byte, at) =>
      this.store.spec.blank ? byte & cells.readUInt8(at) : byte | cells.readUInt8(at),
    );
    this.store.write(offset, programmed, 'program');
  }

  erase(offset: number, length: number): void {
    this.#check(offset, length, ERASE_BLOCK);
    this.store.erase(offset, length, 'erase');
  }

  #check(offset: number, length: number, unit: number): void {
    if (offset % unit || length % unit || offset + length > this.store.size) throw new EcError(RESULT.INVALID_PARAM);
  }
}
