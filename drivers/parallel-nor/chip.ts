import { attempt, BoardError } from '../../lib/errors.ts';
import { alignDown } from '../../lib/numbers.ts';
import type { Clock } from '../clock.ts';
import type { NorArray } from '../flash/nor-array.ts';
import type { MappedDevice } from '../memory-window.ts';
import { BUFFER_SIZE, INTEL_ID, type NorGeometry, OP, queryTable, STATUS, TIME_EXPONENT } from './protocol.ts';

const SEQUENCE_ERROR = STATUS.PROGRAM_FAILED | STATUS.ERASE_FAILED;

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
    const status = this.#busy ? 0 : STATUS.READY | latches.errors;
    // The device codes of the StrataFlash J3 family count up with the size.
    const table = latches.shows === 'id' ? [INTEL_ID, Math.log2(geometry.size)] : queryTable(geometry);
    for (let index = 0; index < into.length; index++) {
      const word = (offset + index) / geometry.width;
      into[index] = Number.isInteger(word) ? (latches.shows === 'status' ? status : (table[word] ?? 0)) : 0;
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

  #takeWord(offset: number, word: Uint8Array): void {
    const { latches, array, geometry } = this;
    const { awaits } = latches;
    const [low = 0] = word;
    latches.awaits = 'command';
    if (awaits === 'command') {
      this.#obey(low);
    } else if (awaits === 'word') {
      this.#operate(2 ** TIME_EXPONENT.word, STATUS.PROGRAM_FAILED, () => array.program(offset, word));
    } else if (awaits === 'count' && (low + 1) * geometry.width <= BUFFER_SIZE) {
      Object.assign(latches, { awaits: 'data', buffer: new Uint8Array((low + 1) * geometry.width), filled: 0 });
    } else if (awaits === 'program-confirm' && low === OP.CONFIRM) {
      this.#operate(2 ** TIME_EXPONENT.buffer, STATUS.PROGRAM_FAILED, () =>
        array.program(latches.start, latches.buffer),
      );
    } else if (awaits === 'erase-confirm' && low === OP.CONFIRM) {
      const block = alignDown(offset, geometry.eraseSize);
      this.#operate(1000 * 2 ** TIME_EXPONENT.erase, STATUS.ERASE_FAILED, () => array.erase(block, geometry.eraseSize));
    } else {
      latches.errors |= SEQUENCE_ERROR;
    }
  }

  #obey(opcode: number): void {
    const { latches } = this;
    const begin = (awaits: CfiLatches['awaits']): unknown => Object.assign(latches, { awaits, shows: 'status' });
    if (opcode === OP.READ_ARRAY) latches.shows = 'array';
    else if (opcode === OP.READ_ID) latches.shows = 'id';
    else if (opcode === OP.QUERY) latches.shows = 'query';
    else if (opcode === OP.READ_STATUS) latches.shows = 'status';
    else if (opcode === OP.CLEAR_STATUS) latches.errors = 0;
    else if (opcode === OP.PROGRAM || opcode === OP.PROGRAM_ALTERNATE) begin('word');
    else if (opcode === OP.PROGRAM_BUFFER) begin('count');
    else if (opcode === OP.ERASE) begin('erase-confirm');
  }

  /** The words must follow one another, within one block. Returns how many bytes it took. */
  #fillBuffer(offset: number, data: Uint8Array): number {
    const { latches } = this;
    const { eraseSize } = this.geometry;
    if (latches.filled === 0) latches.start = offset;
    const piece = data.subarray(0, latches.buffer.length - latches.filled);
    if (offset !== latches.start + latches.filled || (latches.start % eraseSize) + latches.buffer.length > eraseSize) {
      Object.assign(latches, { awaits: 'command', errors: SEQUENCE_ERROR });
      return piece.length;
    }
    latches.buffer.set(piece, latches.filled);
    latches.filled += piece.length;
    if (latches.filled === latches.buffer.length) latches.awaits = 'program-confirm';
    return piece.length;
  }

  #operate(micros: number, errorBit: number, change: () => void): void {
    const failure = attempt(change);
    // A full or read-only host disk is not the chip's failure.
    if (failure instanceof BoardError && failure.code !== 'EIO') throw failure;
    if (failure) this.latches.errors |= errorBit;
    this.latches.busyUntil = this.clock.micros() + micros;
  }
}
