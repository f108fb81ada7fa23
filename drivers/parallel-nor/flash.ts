import { isFilledWith } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { alignDown, alignUp, hex } from '../../lib/numbers.ts';
import type { NorFlash } from '../flash/mtd.ts';
import type { MappedDevice } from '../memory-window.ts';
import { defineClass } from '../model/driver.ts';
import { BLOCK_SIZE_UNIT, BUFFER_SIZE, type NorGeometry, OP, QUERY, STATUS } from './protocol.ts';

/** U-Boot's name for the class. */
export const PARALLEL_NOR = defineClass<CfiFlash>('mtd');

const MAX_POLLS = 1000;

export interface CfiIdentity extends NorGeometry {
  readonly manufacturer: number;
  readonly device: number;
}

function send(bus: MappedDevice, width: number, offset: number, value: number): void {
  bus.write(offset, Uint8Array.of(value, 0, 0, 0).subarray(0, width));
}

/** Reads the chip's query table and its ID. */
export function identify(bus: MappedDevice, width: number): CfiIdentity {
  const ask = (opcode: number, words: number): Buffer => {
    const bytes = new Uint8Array(words * width);
    send(bus, width, 0, opcode);
    bus.read(0, bytes);
    send(bus, width, 0, OP.READ_ARRAY);
    return Buffer.from(bytes.filter((_, index) => index % width === 0));
  };
  const table = ask(OP.QUERY, QUERY.end);
  if (table.indexOf('QRY') !== QUERY.signature) throw new BoardError('the flash does not answer a CFI query', 'ENODEV');
  const [manufacturer = 0, device = 0] = ask(OP.READ_ID, 2);
  const eraseSize = table.readUInt16LE(QUERY.blockSize) * BLOCK_SIZE_UNIT;
  return { manufacturer, device, width, eraseSize, size: 2 ** table.readUInt8(QUERY.size) };
}

/** The firmware's driver for memory-mapped NOR flash. It knows the chip only through the bus. */
export class CfiFlash implements NorFlash {
  readonly size: number;
  readonly eraseSize: number;

  constructor(
    readonly identity: CfiIdentity,
    private readonly bus: MappedDevice,
  ) {
    ({ size: this.size, eraseSize: this.eraseSize } = identity);
  }

  read(offset: number, into: Uint8Array): void {
    this.#check(offset, into.length);
    this.bus.read(offset, into);
  }

  /** Programs without erasing, so it can only clear bits. */
  write(offset: number, data: Uint8Array): void {
    this.#check(offset, data.length);
    const { width } = this.identity;
    for (let done = 0; done < data.length; ) {
      const piece = data.subarray(done, done + BUFFER_SIZE - ((offset + done) % BUFFER_SIZE));
      const start = alignDown(offset + done, width);
      const words = Buffer.alloc(alignUp(offset + done + piece.length, width) - start, 0xff);
      words.set(piece, offset + done - start);
      done += piece.length;
      if (isFilledWith(words, 0xff)) continue;
      this.#operate(start, OP.PROGRAM_BUFFER, () => {
        send(this.bus, width, start, words.length / width - 1);
        this.bus.write(start, words);
      });
    }
  }

  erase(offset: number, length: number): void {
    this.#check(offset, length);
    for (let block = offset; block < offset + length; block += this.eraseSize) this.#operate(block, OP.ERASE);
  }

  #check(offset: number, length: number): void {
    if (offset + length > this.size) throw new BoardError('Outside available Flash');
  }

  #operate(offset: number, opcode: number, sendData?: () => void): void {
    const command = (value: number): void => send(this.bus, this.identity.width, offset, value);
    const status = Buffer.alloc(1);
    try {
      command(OP.CLEAR_STATUS);
      command(opcode);
      sendData?.();
      command(OP.CONFIRM);
      for (let polls = 0; polls < MAX_POLLS && !(status.readUInt8() & STATUS.READY); polls++)
        this.bus.read(offset, status);
    } finally {
      command(OP.READ_ARRAY);
    }
    if (status.readUInt8() === STATUS.READY) return;
    throw new BoardError(
      `Flash ${opcode === OP.ERASE ? 'erase' : 'buffer write'} error at offset 0x${hex(offset)}`,
      'EIO',
    );
  }
}
