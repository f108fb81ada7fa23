import { toBytes } from '../../lib/bytes.ts';
import type { Hardware } from '../model/driver.ts';
import type { NandArray } from './array.ts';
import { flipBit } from './ecc/code.ts';
import { columnCycles, hasSmallPages, pageCount, pagesPerBlock, rawPageSize, rowCycles } from './geometry.ts';
import type { NandPart } from './parts.ts';
import { type NandPort, ONFI_ADDRESS, ONFI_SIGNATURE, OP, STATUS } from './protocol.ts';

const MAX_ADDRESS_CYCLES = 5;
/** On small pages, each of these counts columns from half a page further on. */
const POINTERS: readonly number[] = [OP.READ, OP.READ_SECOND_HALF, OP.READ_SPARE];

/** Bits that come out wrong at each read of a page, though the cells hold them well. */
export interface ReadNoise {
  readonly flips: number;
  readonly stepSize: number;
}

/** What the chip forgets without power. */
export interface NandLatches {
  /** The instruction that address and data cycles belong to. */
  opcode: number;
  cycles: number[];
  row: number;
  column: number;
  /** Where the columns of a small page count from. */
  area: number;
  register: Uint8Array | undefined;
  /** An ID or a parameter page, which comes out over and over in place of the register. */
  reply: Uint8Array | undefined;
  showsStatus: boolean;
  failed: boolean;
  busyUntil: number;
}

export function powerOnLatches(): NandLatches {
  return {
    ...{ opcode: OP.READ, cycles: [], row: 0, column: 0, area: 0, register: undefined, reply: undefined },
    ...{ showsStatus: false, failed: false, busyUntil: 0 },
  };
}

/** An 8-bit SLC NAND chip, as ONFI and the datasheets describe it from the pins. */
export class NandChip implements NandPort {
  readonly #small: boolean;

  constructor(
    private readonly part: NandPart,
    private readonly array: NandArray,
    private readonly noise: ReadNoise,
    private readonly latches: NandLatches,
    private readonly hardware: Pick<Hardware, 'clock' | 'random'>,
  ) {
    this.#small = hasSmallPages(part);
  }

  command(opcode: number): void {
    const { latches } = this;
    if (opcode === OP.RESET) Object.assign(latches, powerOnLatches());
    else if (opcode === OP.READ_STATUS) latches.showsStatus = true;
    else if (!this.#busy) this.#obey(opcode);
  }

  address(cycles: ArrayLike<number>): void {
    const { latches, part } = this;
    if (this.#busy) return;
    latches.cycles = [...latches.cycles, ...Array.from(cycles)].slice(0, MAX_ADDRESS_CYCLES);
    const { opcode } = latches;
    const columns = opcode === OP.ERASE ? 0 : columnCycles(part);
    const number = (start: number, count: number): number =>
      latches.cycles.slice(start, start + count).reduceRight((high, byte) => high * 256 + (byte & 0xff), 0);
    if (opcode === OP.READ_ID || opcode === OP.READ_PARAMETERS) {
      this.#identify(opcode, number(0, 1));
      return;
    }
    latches.column = latches.area + number(0, columns);
    if (latches.cycles.length > columns) latches.row = number(columns, rowCycles(part)) % pageCount(part);
    // Small pages have no confirming command.
    if (this.#small && opcode === OP.READ && latches.cycles.length === columns + rowCycles(part)) this.#load();
  }

  write(data: Uint8Array): void {
    const { latches } = this;
    if (this.#busy || !this.#takesData) return;
    const room = this.#register.subarray(latches.column);
    room.set(data.subarray(0, room.length));
    latches.column += data.length;
  }

  read(into: Uint8Array): void {
    const { latches } = this;
    const { reply, column } = latches;
    if (latches.showsStatus) {
      // Whoever polls a busy chip sees it busy once; then the clock skips to the end, so nobody waits.
      into[0] = this.#status;
      this.hardware.clock.skip(Math.max(0, latches.busyUntil - this.hardware.clock.micros()));
      into.fill(this.#status, 1);
    } else if (this.#busy) {
      into.fill(0xff);
    } else {
      if (reply) into.set(into.map((_, index) => reply[(column + index) % reply.length] ?? 0));
      else into.fill(0xff).set(this.#register.subarray(column, column + into.length));
      latches.column += into.length;
    }
  }

  get #busy(): boolean {
    return this.hardware.clock.micros() < this.latches.busyUntil;
  }

  get #takesData(): boolean {
    return this.latches.opcode === OP.PROGRAM || this.latches.opcode === OP.CHANGE_WRITE_COLUMN;
  }

  get #register(): Uint8Array {
    this.latches.register ??= new Uint8Array(rawPageSize(this.part)).fill(0xff);
    return this.latches.register;
  }

  get #status(): number {
    if (this.#busy) return STATUS.WRITABLE;
    return (
      STATUS.WRITABLE | STATUS.READY | (this.#small ? 0 : STATUS.ARRAY_READY) | (this.latches.failed ? STATUS.FAIL : 0)
    );
  }

  #obey(opcode: number): void {
    const { latches, part, array } = this;
    const addressed = (expected: number): boolean => latches.opcode === expected && latches.cycles.length > 0;
    const pointer = this.#small ? POINTERS.indexOf(opcode) : -1;
    if (pointer >= 0) {
      latches.area = (pointer * part.pageSize) / 2;
    } else if (opcode === OP.READ_CONFIRM && !this.#small && addressed(OP.READ)) {
      this.#load();
    } else if (opcode === OP.PROGRAM) {
      this.#register.fill(0xff);
    } else if (opcode === OP.CHANGE_WRITE_COLUMN && !this.#takesData) {
      return;
    } else if (opcode === OP.PROGRAM_CONFIRM && this.#takesData) {
      this.#start(part.timing.program);
      latches.failed = !array.program(latches.row, this.#register);
    } else if (opcode === OP.ERASE_CONFIRM && addressed(OP.ERASE)) {
      this.#start(part.timing.erase);
      latches.failed = !array.erase(Math.floor(latches.row / pagesPerBlock(part)));
    }
    Object.assign(latches, { opcode: pointer >= 0 ? OP.READ : opcode, cycles: [], showsStatus: false });
  }

  #identify(opcode: number, address: number): void {
    const { latches, part } = this;
    const page = part.parameterPage();
    latches.column = 0;
    if (opcode === OP.READ_ID) {
      latches.reply = address === ONFI_ADDRESS && page ? toBytes(ONFI_SIGNATURE) : part.id;
    } else if (page) {
      this.#start(part.timing.read);
      latches.reply = page;
    }
  }

  #load(): void {
    const { latches, part, noise } = this;
    this.#start(part.timing.read);
    const register = this.array.read(latches.row, this.#register);
    for (let step = 0; noise.flips > 0 && step < part.pageSize; step += noise.stepSize) {
      const bits = new Set<number>();
      while (bits.size < noise.flips) bits.add(this.hardware.random.below(noise.stepSize * 8));
      for (const bit of bits) flipBit(register, step + (bit >> 3), bit & 7);
    }
  }

  #start(micros: number): void {
    const { latches } = this;
    latches.busyUntil = this.hardware.clock.micros() + micros;
    latches.reply = undefined;
    // The pointer to the second half lasts for one operation.
    if (latches.area < this.part.pageSize) latches.area = 0;
  }
}
