import { toBytes } from '../../lib/bytes.ts';
import { ERASED } from '../flash/cells.ts';
import type { Hardware } from '../model/driver.ts';
import type { NandArray } from './array.ts';
import { flipBit } from './ecc/code.ts';
import { columnCycles, hasSmallPages, pageCount, pagesPerBlock, rawPageSize, rowCycles } from './geometry.ts';
import type { NandPart } from './parts.ts';
import { type NandPort, ONFI_ADDRESS, ONFI_SIGNATURE, OP, STATUS } from './protocol.ts';

const MAX_ADDRESS_CYCLES = 5;
/** What the data lines read while the chip does not drive them. */
const UNDRIVEN = 0xff;
/** On small pages, these choose where columns count from: the first half, the second half, or the spare area. */
const POINTERS: readonly number[] = [OP.READ, OP.READ_SECOND_HALF, OP.READ_SPARE];

/** Bits that come out wrong at each read of a page, though the cells hold them well. */
export interface ReadNoise {
  readonly flips: number;
  readonly stepSize: number;
}

/** What one chip is made of. */
export interface NandDie {
  readonly part: NandPart;
  readonly array: NandArray;
  readonly noise: ReadNoise;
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
    opcode: OP.READ,
    cycles: [],
    row: 0,
    column: 0,
    area: 0,
    register: undefined,
    reply: undefined,
    showsStatus: false,
    failed: false,
    busyUntil: 0,
  };
}

/** An 8-bit SLC NAND chip, as ONFI and the datasheets describe it from the pins. */
export class NandChip implements NandPort {
  readonly #small: boolean;

  constructor(
    private readonly die: NandDie,
    private readonly latches: NandLatches,
    private readonly hardware: Pick<Hardware, 'clock' | 'random'>,
  ) {
    this.#small = hasSmallPages(die.part);
  }

  command(opcode: number): void {
    const { latches } = this;
    if (opcode === OP.RESET) Object.assign(latches, powerOnLatches());
    else if (opcode === OP.READ_STATUS) latches.showsStatus = true;
    else if (!this.#busy) this.#obey(opcode);
  }

  address(cycles: ArrayLike<number>): void {
    const { latches } = this;
    const { part } = this.die;
    if (this.#busy) return;
    latches.cycles = [...latches.cycles, ...Array.from(cycles)].slice(0, MAX_ADDRESS_CYCLES);
    const { opcode } = latches;
    if (opcode === OP.READ_ID || opcode === OP.READ_PARAMETERS) {
      this.#identify(opcode, numberIn(latches.cycles.slice(0, 1)));
      return;
    }
    const columnEnd = opcode === OP.ERASE ? 0 : columnCycles(part);
    const rowEnd = columnEnd + rowCycles(part);
    latches.column = latches.area + numberIn(latches.cycles.slice(0, columnEnd));
    if (latches.cycles.length > columnEnd) {
      latches.row = numberIn(latches.cycles.slice(columnEnd, rowEnd)) % pageCount(part);
    }
    // Small pages have no confirming command.
    if (this.#small && opcode === OP.READ && latches.cycles.length === rowEnd) this.#load();
  }

  write(data: Uint8Array): void {
    const { latches } = this;
    if (this.#busy || !this.#takesData) return;
    const room = this.#register.subarray(latches.column);
    room.set(data.subarray(0, room.length));
    latches.column += data.length;
  }

  read(into: Uint8Array): void {
    if (this.latches.showsStatus) this.#readStatus(into);
    else if (this.#busy) into.fill(UNDRIVEN);
    else this.#readData(into);
  }

  /** Whoever polls a busy chip sees it busy once; then the clock skips to the end, so nobody waits. */
  #readStatus(into: Uint8Array): void {
    const { clock } = this.hardware;
    into.fill(this.#status, 0, 1);
    clock.skip(Math.max(0, this.latches.busyUntil - clock.micros()));
    into.fill(this.#status, 1);
  }

  #readData(into: Uint8Array): void {
    const { reply, column } = this.latches;
    if (reply) {
      into.set(into.map((_, index) => reply[(column + index) % reply.length] ?? 0));
    } else {
      into.fill(UNDRIVEN);
      into.set(this.#register.subarray(column, column + into.length));
    }
    this.latches.column += into.length;
  }

  get #busy(): boolean {
    return this.hardware.clock.micros() < this.latches.busyUntil;
  }

  get #takesData(): boolean {
    return this.latches.opcode === OP.PROGRAM || this.latches.opcode === OP.CHANGE_WRITE_COLUMN;
  }

  get #register(): Uint8Array {
    this.latches.register ??= new Uint8Array(rawPageSize(this.die.part)).fill(ERASED);
    return this.latches.register;
  }

  get #status(): number {
    if (this.#busy) return STATUS.WRITABLE;
    let status = STATUS.WRITABLE | STATUS.READY;
    if (!this.#small) status |= STATUS.ARRAY_READY;
    if (this.latches.failed) status |= STATUS.FAIL;
    return status;
  }

  #obey(opcode: number): void {
    const { latches } = this;
    const { part, array } = this.die;
    const addressed = (expected: number): boolean => latches.opcode === expected && latches.cycles.length > 0;
    const isPointer = this.#small && POINTERS.includes(opcode);
    if (isPointer) {
      latches.area = (POINTERS.indexOf(opcode) * part.pageSize) / 2;
    } else if (opcode === OP.READ_CONFIRM && !this.#small && addressed(OP.READ)) {
      this.#load();
    } else if (opcode === OP.PROGRAM) {
      this.#register.fill(ERASED);
    } else if (opcode === OP.CHANGE_WRITE_COLUMN && !this.#takesData) {
      return;
    } else if (opcode === OP.PROGRAM_CONFIRM && this.#takesData) {
      this.#start(part.timing.program);
      latches.failed = array.program(latches.row, this.#register) === 'fail';
    } else if (opcode === OP.ERASE_CONFIRM && addressed(OP.ERASE)) {
      this.#start(part.timing.erase);
      latches.failed = array.erase(Math.floor(latches.row / pagesPerBlock(part))) === 'fail';
    }
    latches.opcode = isPointer ? OP.READ : opcode;
    latches.cycles = [];
    latches.showsStatus = false;
  }

  #identify(opcode: number, address: number): void {
    const { latches } = this;
    const { part } = this.die;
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
    const { part, array, noise } = this.die;
    this.#start(part.timing.read);
    const register = array.read(this.latches.row, this.#register);
    if (noise.flips === 0) return;
    for (let step = 0; step < part.pageSize; step += noise.stepSize) {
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
    if (latches.area < this.die.part.pageSize) latches.area = 0;
  }
}

/** Address cycles bring the lowest byte first. */
function numberIn(cycles: readonly number[]): number {
  return cycles.reduceRight((high, byte) => high * 256 + (byte & 0xff), 0);
}
