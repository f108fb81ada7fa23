import { alignDown } from '../../lib/numbers.ts';
import type { Clock } from '../clock.ts';
import { changeCells } from '../flash/cells.ts';
import type { NorArray } from '../flash/nor-array.ts';
import type { MappedDevice } from '../memory-window.ts';
import { BUFFER_SIZE, idTable, type NorGeometry, OP, queryTable, STATUS, TIME_EXPONENT } from './protocol.ts';

const SEQUENCE_ERROR = STATUS.PROGRAM_FAILED | STATUS.ERASE_FAILED;

const MICROS = {
  word: 2 ** TIME_EXPONENT.word,
  buffer: 2 ** TIME_EXPONENT.buffer,
  erase: 1000 * 2 ** TIME_EXPONENT.erase,
};

/** What the chip forgets without power. */
export interface CfiLatches {
  shows: 'array' | 'id' | 'query' | 'status';
  awaits: 'command' | 'word' | 'count' | 'data' | 'program-confirm' | 'erase-confirm';
  errors: number;
  busyUntil: number;
  /** The write buffer: where its first word went, and how much of it has been filled. */
  buffer: Uint8Array;
  start: number;
  filled: number;
}

export function powerOnLatches(): CfiLatches {
  return { shows: 'array', awaits: 'command', errors: 0, busyUntil: 0, buffer: new Uint8Array(), start: 0, filled: 0 };
}

/** A parallel NOR chip with uniform blocks, as its datasheet describes it from the bus. */
export class CfiChip implements MappedDevice {
  constructor(
    private readonly geometry: NorGeometry,
    private readonly array: NorArray,
    private readonly latches: CfiLatches,
    private readonly clock: Clock,
  ) {}

  read(offset: number, into: Uint8Array): void {
    const { latches, geometry, clock } = this;
    if (latches.shows === 'array') {
      this.array.contents.read(offset, into);
      return;
    }
    const lowByteAt = this.#shownBytes();
    for (let index = 0; index < into.length; index++) {
      const isLowByte = (offset + index) % geometry.width === 0;
      into[index] = isLowByte ? lowByteAt((offset + index) / geometry.width) : 0;
    }
    // Whoever polls a busy chip sees it busy once; then the clock skips to the end, so nobody waits.
    clock.skip(Math.max(0, latches.busyUntil - clock.micros()));
  }

  write(offset: number, data: Uint8Array): void {
    for (let done = 0; done < data.length && !this.#busy; ) {
      const rest = data.subarray(done);
      if (this.latches.awaits === 'data') {
        done += this.#fillBuffer(offset + done, rest);
      } else {
        const word = rest.subarray(0, this.geometry.width - ((offset + done) % this.geometry.width));
        this.#takeWord(offset + done, word);
        done += word.length;
      }
    }
  }

  get #busy(): boolean {
    return this.clock.micros() < this.latches.busyUntil;
  }

  /** What the chip shows in place of its array, by word address. */
  #shownBytes(): (word: number) => number {
    const { latches, geometry } = this;
    if (latches.shows === 'status') {
      const status = this.#busy ? 0 : STATUS.READY | latches.errors;
      return () => status;
    }
    const table = latches.shows === 'id' ? idTable(geometry) : queryTable(geometry);
    return (word) => table[word] ?? 0;
  }

  #takeWord(offset: number, word: Uint8Array): void {
    const { latches, array, geometry } = this;
    const { awaits } = latches;
    const [low = 0] = word;
    // A count is that of the words, less one.
    const countedBytes = (low + 1) * geometry.width;
    latches.awaits = 'command';
    if (awaits === 'command') {
      this.#obey(low);
    } else if (awaits === 'word') {
      this.#operate(MICROS.word, STATUS.PROGRAM_FAILED, () => array.program(offset, word));
    } else if (awaits === 'count' && countedBytes <= BUFFER_SIZE) {
      latches.awaits = 'data';
      latches.buffer = new Uint8Array(countedBytes);
      latches.filled = 0;
    } else if (awaits === 'program-confirm' && low === OP.CONFIRM) {
      this.#operate(MICROS.buffer, STATUS.PROGRAM_FAILED, () => array.program(latches.start, latches.buffer));
    } else if (awaits === 'erase-confirm' && low === OP.CONFIRM) {
      const block = alignDown(offset, geometry.eraseSize);
      this.#operate(MICROS.erase, STATUS.ERASE_FAILED, () => array.erase(block, geometry.eraseSize));
    } else {
      latches.errors |= SEQUENCE_ERROR;
    }
  }

  #obey(opcode: number): void {
    const { latches } = this;
    if (opcode === OP.READ_ARRAY) latches.shows = 'array';
    else if (opcode === OP.READ_ID) latches.shows = 'id';
    else if (opcode === OP.QUERY) latches.shows = 'query';
    else if (opcode === OP.READ_STATUS) latches.shows = 'status';
    else if (opcode === OP.CLEAR_STATUS) latches.errors = 0;
    else if (opcode === OP.PROGRAM || opcode === OP.PROGRAM_ALTERNATE) this.#beginSequence('word');
    else if (opcode === OP.PROGRAM_BUFFER) this.#beginSequence('count');
    else if (opcode === OP.ERASE) this.#beginSequence('erase-confirm');
  }

  #beginSequence(awaits: CfiLatches['awaits']): void {
    this.latches.awaits = awaits;
    this.latches.shows = 'status';
  }

  /** The words must follow one another, within one block. Returns how many bytes it took. */
  #fillBuffer(offset: number, data: Uint8Array): number {
    const { latches } = this;
    const { eraseSize } = this.geometry;
    if (latches.filled === 0) latches.start = offset;
    const piece = data.subarray(0, latches.buffer.length - latches.filled);
    const follows = offset === latches.start + latches.filled;
    const staysInBlock = (latches.start % eraseSize) + latches.buffer.length <= eraseSize;
    if (!follows || !staysInBlock) {
      latches.awaits = 'command';
      latches.errors = SEQUENCE_ERROR;
      return piece.length;
    }
    latches.buffer.set(piece, latches.filled);
    latches.filled += piece.length;
    if (latches.filled === latches.buffer.length) latches.awaits = 'program-confirm';
    return piece.length;
  }

  #operate(micros: number, errorBit: number, change: () => void): void {
    if (changeCells(change) === 'fail') this.latches.errors |= errorBit;
    this.latches.busyUntil = this.clock.micros() + micros;
  }
}
