import { BoardError } from '../../lib/errors.ts';
import { alignDown, alignUp, hex } from '../../lib/numbers.ts';
import { readRecord } from '../../lib/record.ts';
import { ERASED, isErased } from '../flash/cells.ts';
import type { NorFlash } from '../flash/mtd.ts';
import type { MappedDevice } from '../memory-window.ts';
import { defineClass } from '../model/driver.ts';
import {
  BLOCK_SIZE_UNIT,
  BUFFER_SIZE,
  ID,
  ID_SIZE,
  type NorGeometry,
  OP,
  QUERY,
  QUERY_SIGNATURE,
  QUERY_SIZE,
  STATUS,
} from './protocol.ts';

/** U-Boot's name for the class. */
export const PARALLEL_NOR = defineClass<CfiFlash>('mtd');

const MAX_POLLS = 1000;

export interface CfiIdentity extends NorGeometry {
  readonly manufacturer: number;
  readonly device: number;
}

/** Writes one bus word, with `value` in its low byte. */
function send(bus: MappedDevice, width: number, offset: number, value: number): void {
  bus.write(offset, Uint8Array.of(value, 0, 0, 0).subarray(0, width));
}

/** Reads the chip's query table and its ID. */
export function identify(bus: MappedDevice, width: number): CfiIdentity {
  // Each word of the answer has one byte of the table.
  const ask = (opcode: number, words: number): Buffer => {
    const bytes = new Uint8Array(words * width);
    send(bus, width, 0, opcode);
    bus.read(0, bytes);
    send(bus, width, 0, OP.READ_ARRAY);
    return Buffer.from(bytes.filter((_, index) => index % width === 0));
  };
  const query = readRecord(QUERY, ask(OP.QUERY, QUERY_SIZE));
  if (query.signature !== QUERY_SIGNATURE) throw new BoardError('the flash does not answer a CFI query', 'ENODEV');
  const { manufacturer, device } = readRecord(ID, ask(OP.READ_ID, ID_SIZE));
  return { manufacturer, device, width, eraseSize: query.blockSize * BLOCK_SIZE_UNIT, size: 2 ** query.deviceSize };
}

/** The firmware's driver for memory-mapped NOR flash. It knows the chip only through the bus. */
export class CfiFlash implements NorFlash {
  readonly size: number;
  readonly eraseSize: number;

  constructor(
    readonly identity: CfiIdentity,
    private readonly bus: MappedDevice,
  ) {
    this.size = identity.size;
    this.eraseSize = identity.eraseSize;
  }

  read(offset: number, into: Uint8Array): void {
    this.#check(offset, into.length);
    this.bus.read(offset, into);
  }

  /** Programs without erasing, so it can only clear bits. */
  write(offset: number, data: Uint8Array): void {
    this.#check(offset, data.length);
    for (let done = 0; done < data.length; ) {
      const roomInBuffer = BUFFER_SIZE - ((offset + done) % BUFFER_SIZE);
      const piece = data.subarray(done, done + roomInBuffer);
      if (!isErased(piece)) this.#programBuffer(offset + done, piece);
      done += piece.length;
    }
  }

  erase(offset: number, length: number): void {
    this.#check(offset, length);
    for (let block = offset; block < offset + length; block += this.eraseSize) this.#operate(block, OP.ERASE);
  }

  #check(offset: number, length: number): void {
    if (offset + length > this.size) throw new BoardError('Outside available Flash');
  }

  /** The chip takes whole words, so the bytes beside `data` are sent as erased ones. */
  #programBuffer(offset: number, data: Uint8Array): void {
    const { width } = this.identity;
    const start = alignDown(offset, width);
    const words = Buffer.alloc(alignUp(offset + data.length, width) - start, ERASED);
    words.set(data, offset - start);
    this.#operate(start, OP.PROGRAM_BUFFER, () => {
      send(this.bus, width, start, words.length / width - 1);
      this.bus.write(start, words);
    });
  }

  #operate(offset: number, opcode: number, sendData?: () => void): void {
    const command = (value: number): void => send(this.bus, this.identity.width, offset, value);
    try {
      command(OP.CLEAR_STATUS);
      command(opcode);
      sendData?.();
      command(OP.CONFIRM);
      if (this.#poll(offset) === STATUS.READY) return;
    } finally {
      command(OP.READ_ARRAY);
    }
    const operation = opcode === OP.ERASE ? 'erase' : 'buffer write';
    throw new BoardError(`Flash ${operation} error at offset 0x${hex(offset)}`, 'EIO');
  }

  /** The chip's status once it is ready, or after the last poll. */
  #poll(offset: number): number {
    const status = Buffer.alloc(1);
    for (let polls = 0; polls < MAX_POLLS; polls++) {
      this.bus.read(offset, status);
      if (status.readUInt8() & STATUS.READY) break;
    }
    return status.readUInt8();
  }
}
