import { alignDown } from '../../lib/numbers.ts';
import { defineSlot } from '../../lib/slots.ts';
import type { Store } from '../../state/store.ts';
import { I2C_CHIP, type I2cChip } from '../i2c/chip.ts';
import { forEachRun } from '../i2c/wrapping.ts';
import type { Device, Driver } from '../model/driver.ts';
import { restoreStore, saveStore } from '../model/saved-store.ts';
import { blockSize, type EepromPart, partOf, WRITE_CYCLE_MICROS } from './parts.ts';

const REGISTERS = defineSlot(() => ({ block: 0, pointer: 0, busyUntil: 0 }));

/** The node on the bus that points to this chip says which part it is. */
function partOfChip({ node }: Device): EepromPart {
  const phandle = node.u32('phandle');
  const client = node.root.descendants().find((other) => phandle && other.u32('sandbox,emul') === phandle);
  return partOf(client ?? node);
}

const cellsOf = (chip: Device): Store => chip.image('sandbox,filename', partOfChip(chip).size, 0xff);

/** A serial EEPROM of the 24Cxx family. */
class EepromChip implements I2cChip {
  readonly addresses: number;
  readonly #part: EepromPart;
  readonly #cells: Store;
  readonly #registers: ReturnType<typeof REGISTERS.create>;
  /** Only within one transfer. */
  #latched: { readonly start: number; readonly data: Uint8Array } | undefined;

  constructor(private readonly device: Device) {
    this.#part = partOfChip(device);
    this.#cells = cellsOf(device);
    this.#registers = device.slots.get(REGISTERS);
    this.addresses = Math.ceil(this.#part.size / blockSize(this.#part));
  }

  start(index: number): boolean {
    this.#registers.block = index;
    return this.device.hardware.clock.micros() >= this.#registers.busyUntil;
  }

  write(bytes: Uint8Array): void {
    const { size, pageSize, offsetLength } = this.#part;
    // Which of the chip's bus addresses was used gives the highest bits.
    const address = bytes.subarray(0, offsetLength).reduce((high, low) => high * 256 + low, this.#registers.block);
    const start = address % size;
    const data = bytes.subarray(offsetLength);
    this.#registers.pointer = alignDown(start, pageSize) + ((start + data.length) % pageSize);
    this.#latched = data.length ? { start, data } : undefined;
  }

  /** The write cycle begins at the stop condition. */
  stop(): void {
    if (!this.#latched) return;
    const { start, data } = this.#latched;
    const { pageSize } = this.#part;
    this.#latched = undefined;
    forEachRun(start, data.length, pageSize, (offset, from, to) => {
      this.#cells.write(alignDown(start, pageSize) + offset, data.subarray(from, to), 'bytes');
    });
    this.#registers.busyUntil = this.device.hardware.clock.micros() + WRITE_CYCLE_MICROS;
  }

  /** The repeated start before a read drops what was latched. */
  read(into: Uint8Array): void {
    this.#latched = undefined;
    const { pointer } = this.#registers;
    forEachRun(pointer, into.length, this.#part.size, (offset, from, to) => {
      this.#cells.read(offset, into.subarray(from, to));
    });
    this.#registers.pointer = (pointer + into.length) % this.#part.size;
  }
}

export const eepromChipDriver: Driver<I2cChip> = {
  name: 'sandbox_i2c_emul',
  class: I2C_CHIP,
  compatible: ['sandbox,i2c-eeprom'],
  probe: (device) => new EepromChip(device),
  check: partOfChip,
  state: {
    read: (device, saved) => restoreStore(saved, 'contents', cellsOf(device)),
    write: (device, saved) => saveStore(saved, 'contents', cellsOf(device)),
  },
};
