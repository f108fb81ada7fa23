import type { Range } from '../../dts/node.ts';
import { isFilledWith, toHex } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { hex, KiB } from '../../lib/numbers.ts';
import type { Clock } from '../clock.ts';
import { defineClass } from '../model/driver.ts';
import type { SpiPort } from '../spi/port.ts';
import { OP, STATUS } from './instructions.ts';
import { PAGE_SIZE, PARTS, type Part, smallestErase, THREE_BYTE_LIMIT } from './parts.ts';
import { overlaps, protectedRange, protectionMask } from './protection.ts';

export const SPI_FLASH = defineClass<SpiFlash>('spi_flash');

/** Longer than the slowest chip erase. */
const TIMEOUT_MICROS = 600e6;

const WREN = Uint8Array.of(OP.WREN);
const RDSR = Uint8Array.of(OP.RDSR);

/** Asks the chip for its JEDEC ID. */
export function identify(port: SpiPort): Part {
  const id = Buffer.alloc(3);
  // A busy chip answers nothing but a poll.
  port.receive(RDSR, id.subarray(0, 1));
  port.receive(Uint8Array.of(OP.RDID), id);
  const part = PARTS.find(({ jedecId }) => jedecId === id.readUIntBE(0, 3));
  if (!part) throw new BoardError(`unrecognized JEDEC id bytes: ${toHex(id, ', ')}`, 'ENOENT');
  return part;
}

/** The firmware's driver for serial NOR flash. It knows the chip only through the bus. */
export class SpiFlash {
  readonly size: number;
  readonly eraseSize: number;
  readonly pageSize = PAGE_SIZE;
  readonly #wide: boolean;
  readonly #command: Uint8Array;
  readonly #status = new Uint8Array(1);

  constructor(
    readonly name: string,
    readonly part: Part,
    private readonly port: SpiPort,
    private readonly clock: Clock,
  ) {
    this.size = part.size;
    this.eraseSize = smallestErase(part);
    this.#wide = part.size > THREE_BYTE_LIMIT;
    this.#command = new Uint8Array(this.#wide ? 5 : 4);
  }

  read(offset: number, into: Uint8Array): void {
    if (!this.#prepare(offset, into.length)) return;
    const dummy = 0;
    this.port.receive(Uint8Array.of(...this.#addressed(OP.FAST_READ, OP.FAST_READ4, offset), dummy), into);
  }

  /** Programs without erasing, so it can only clear bits. */
  write(offset: number, data: Uint8Array): void {
    if (!this.#prepare(offset, data.length) || isFilledWith(data, 0xff)) return;
    // A Buffer's own `subarray` is several times slower.
    const bytes = new Uint8Array(data.buffer, data.byteOffset, data.length);
    for (let done = 0; done < bytes.length; ) {
      const page = bytes.subarray(done, done + PAGE_SIZE - ((offset + done) % PAGE_SIZE));
      // Programming all ones would change no cell.
      if (page[0] !== 0xff || !isFilledWith(page, 0xff))
        this.#modify(this.#addressed(OP.PP, OP.PP4, offset + done), page);
      done += page.length;
    }
  }

  erase(offset: number, length: number): void {
    if (offset % this.eraseSize || length % this.eraseSize) {
      throw new BoardError(`an erase must start and end on a multiple of 0x${hex(this.eraseSize)}`);
    }
    if (!this.#prepare(offset, length)) return;
    const [narrow, wide] = this.eraseSize === 4 * KiB ? [OP.SSE, OP.SSE4] : [OP.SE, OP.SE4];
    for (let at = offset; at < offset + length; at += this.eraseSize) this.#modify(this.#addressed(narrow, wide, at));
  }

  /** Whether any of the range is write-protected. */
  isLocked(offset: number, length: number): boolean {
    return overlaps(protectedRange(this.part, this.#waitUntilReady(), this.#secondStatus()), offset, length);
  }

  /** Protects exactly the range and what is protected already, if the chip has a setting for that. */
  lock(offset: number, length: number): void {
    this.#protect(offset, length, (now) => {
      const address = now.size ? Math.min(now.address, offset) : offset;
      const size = Math.max(now.size ? now.address + now.size : 0, offset + length) - address;
      return (area) => size <= now.size + length && area.address === address && area.size === size;
    });
  }

  /** Keeps as much protected outside the range as the chip's settings allow. */
  unlock(offset: number, length: number): void {
    this.#protect(offset, length, (now) => (area) => {
      const within = area.address >= now.address && area.address + area.size <= now.address + now.size;
      return area.size === 0 || (within && !overlaps(area, offset, length));
    });
  }

  /** Writes the setting with the largest area that is acceptable, given the present one. */
  #protect(offset: number, length: number, acceptable: (now: Range) => (area: Range) => boolean): void {
    if (!this.#prepare(offset, length)) return;
    const status = this.#waitUntilReady();
    const second = this.#secondStatus();
    const areaOf = (setting: number): Range => protectedRange(this.part, setting, second);
    const mask = protectionMask(this.part);
    const accepts = acceptable(areaOf(status));
    const [best] = Array.from({ length: mask + 1 }, (_, setting) => setting)
      .filter((setting) => (setting & mask) === setting && accepts(areaOf(setting)))
      .sort((a, b) => areaOf(b).size - areaOf(a).size);
    if (best === undefined) throw new BoardError(`${this.name} has no setting that protects exactly that range`);
    if (best !== (status & mask)) this.#modify(Uint8Array.of(OP.WRSR, (status & ~mask) | best));
  }

  #secondStatus(): number {
    if (!this.part.protection.complement) return 0;
    this.port.receive(Uint8Array.of(OP.RDSR2), this.#status);
    return this.#status[0] ?? 0;
  }

  /** False when there is nothing to do. */
  #prepare(offset: number, length: number): boolean {
    if (offset + length > this.size) throw new BoardError(`access past the end of ${this.name}`);
    if (length > 0) this.#waitUntilReady();
    return length > 0;
  }

  #addressed(narrowOpcode: number, wideOpcode: number, address: number): Uint8Array {
    const command = this.#command;
    command[0] = this.#wide ? wideOpcode : narrowOpcode;
    for (let index = 1; index < command.length; index++)
      command[index] = address >>> (8 * (command.length - 1 - index));
    return command;
  }

  #modify(command: Uint8Array, data?: Uint8Array): void {
    this.port.send(WREN);
    this.port.send(command, data);
    this.#waitUntilReady();
  }

  /** Returns the status register. */
  #waitUntilReady(): number {
    for (let pause = 1; pause < TIMEOUT_MICROS; pause *= 2) {
      this.port.receive(RDSR, this.#status);
      const status = this.#status[0] ?? 0;
      if (!(status & STATUS.WIP)) return status;
      if (pause > 1) this.clock.skip(pause);
    }
    throw new BoardError(`${this.name} stays busy or does not answer`, 'ETIMEDOUT');
  }
}
