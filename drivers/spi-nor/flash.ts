import type { Range } from '../../dts/node.ts';
import { toHex } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { hex, KiB } from '../../lib/numbers.ts';
import { u24be } from '../../lib/record.ts';
import type { Clock } from '../clock.ts';
import { ERASED, isErased } from '../flash/cells.ts';
import type { NorFlash } from '../flash/mtd.ts';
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
const DUMMY_BYTE = 0;

/** What RDID answers: manufacturer, memory type and capacity. */
const JEDEC_ID = u24be(0);

const endOf = ({ address, size }: Range): number => address + size;

/** Asks the chip for its JEDEC ID. */
export function identify(port: SpiPort): Part {
  const id = Buffer.alloc(JEDEC_ID.size);
  // A busy chip answers nothing but a poll.
  port.receive(RDSR, id.subarray(0, 1));
  port.receive(Uint8Array.of(OP.RDID), id);
  const part = PARTS.find(({ jedecId }) => jedecId === JEDEC_ID.read(id));
  if (!part) throw new BoardError(`unrecognized JEDEC id bytes: ${toHex(id, ', ')}`, 'ENOENT');
  return part;
}

/** The firmware's driver for serial NOR flash. It knows the chip only through the bus. */
export class SpiFlash implements NorFlash {
  readonly size: number;
  readonly eraseSize: number;
  readonly pageSize = PAGE_SIZE;
  /** Whether addresses have four bytes. */
  readonly #wide: boolean;
  /** An opcode and an address, reused for every instruction. */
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
    this.#command = new Uint8Array(1 + (this.#wide ? 4 : 3));
  }

  read(offset: number, into: Uint8Array): void {
    this.#prepare(offset, into.length);
    if (into.length === 0) return;
    this.port.receive(Uint8Array.of(...this.#addressed(OP.FAST_READ, OP.FAST_READ4, offset), DUMMY_BYTE), into);
  }

  /** Programs without erasing, so it can only clear bits. */
  write(offset: number, data: Uint8Array): void {
    this.#prepare(offset, data.length);
    if (isErased(data)) return;
    // A Buffer's own `subarray` is several times slower.
    const bytes = new Uint8Array(data.buffer, data.byteOffset, data.length);
    for (let done = 0; done < bytes.length; ) {
      const roomInPage = PAGE_SIZE - ((offset + done) % PAGE_SIZE);
      const page = bytes.subarray(done, done + roomInPage);
      // Programming all ones would change no cell. The first byte usually settles it, without a call.
      if (page[0] !== ERASED || !isErased(page)) this.#modify(this.#addressed(OP.PP, OP.PP4, offset + done), page);
      done += page.length;
    }
  }

  erase(offset: number, length: number): void {
    if (offset % this.eraseSize || length % this.eraseSize) {
      throw new BoardError(`an erase must start and end on a multiple of 0x${hex(this.eraseSize)}`);
    }
    this.#prepare(offset, length);
    const narrow = this.eraseSize === 4 * KiB ? OP.SSE : OP.SE;
    const wide = this.eraseSize === 4 * KiB ? OP.SSE4 : OP.SE4;
    for (let at = offset; at < offset + length; at += this.eraseSize) this.#modify(this.#addressed(narrow, wide, at));
  }

  /** Whether any of the range is write-protected. */
  isLocked(offset: number, length: number): boolean {
    return overlaps(protectedRange(this.part, this.#waitUntilReady(), this.#secondStatus()), offset, length);
  }

  /** Protects exactly the range and what is protected already, if the chip has a setting for that. */
  lock(offset: number, length: number): void {
    this.#protect(offset, length, (area, present) => {
      const start = present.size > 0 ? Math.min(present.address, offset) : offset;
      const end = present.size > 0 ? Math.max(endOf(present), offset + length) : offset + length;
      const leavesNoGap = end - start <= present.size + length;
      return leavesNoGap && area.address === start && endOf(area) === end;
    });
  }

  /** Keeps as much protected outside the range as the chip's settings allow. */
  unlock(offset: number, length: number): void {
    this.#protect(offset, length, (area, present) => {
      const within = area.address >= present.address && endOf(area) <= endOf(present);
      return area.size === 0 || (within && !overlaps(area, offset, length));
    });
  }

  /** Writes the setting with the largest area that is acceptable, given the area that is protected at present. */
  #protect(offset: number, length: number, isAcceptable: (area: Range, present: Range) => boolean): void {
    this.#prepare(offset, length);
    if (length === 0) return;
    const status = this.#waitUntilReady();
    const second = this.#secondStatus();
    const areaOf = (setting: number): Range => protectedRange(this.part, setting, second);
    const present = areaOf(status);
    const mask = protectionMask(this.part);
    const settings = Array.from({ length: mask + 1 }, (_, bits) => bits).filter((bits) => (bits & mask) === bits);
    const acceptable = settings.filter((setting) => isAcceptable(areaOf(setting), present));
    const [best] = acceptable.sort((a, b) => areaOf(b).size - areaOf(a).size);
    if (best === undefined) throw new BoardError(`${this.name} has no setting that protects exactly that range`);
    if (best !== (status & mask)) this.#modify(Uint8Array.of(OP.WRSR, (status & ~mask) | best));
  }

  #secondStatus(): number {
    if (!this.part.protection.complement) return 0;
    this.port.receive(Uint8Array.of(OP.RDSR2), this.#status);
    return this.#status[0] ?? 0;
  }

  /** Checks the range, and waits for the chip unless the range is empty. */
  #prepare(offset: number, length: number): void {
    if (offset + length > this.size) throw new BoardError(`access past the end of ${this.name}`);
    if (length > 0) this.#waitUntilReady();
  }

  #addressed(narrowOpcode: number, wideOpcode: number, address: number): Uint8Array {
    const command = this.#command;
    command[0] = this.#wide ? wideOpcode : narrowOpcode;
    for (let index = 1; index < command.length; index++) {
      command[index] = address >>> (8 * (command.length - 1 - index));
    }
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
