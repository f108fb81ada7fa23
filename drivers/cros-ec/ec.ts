import { type ByteString, cString } from '../../lib/bytes.ts';
import { attempt } from '../../lib/errors.ts';
import { alignDown, alignUp } from '../../lib/numbers.ts';
import type { ByteRange } from '../../state/store.ts';
import { defineClass } from '../model/driver.ts';
import {
  COMMAND,
  decodePacket,
  EcError,
  type EcPort,
  encodePacket,
  HELLO_INCREMENT,
  MAX_DATA,
  RESULT,
  VBNV,
  VERSION_SIZE,
  wordAt,
  words,
} from './protocol.ts';

export const CROS_EC = defineClass<CrosEc>('cros_ec');

const GREETING = 0x12345678;

/** The firmware's driver. It knows the EC only by its responses, and throws those that are no success. */
export class CrosEc {
  constructor(private readonly port: EcPort) {}

  answersHello(): boolean {
    return wordAt(this.#send(COMMAND.HELLO, words(GREETING)), 0) === GREETING + HELLO_INCREMENT;
  }

  version(): { ro: ByteString; rw: ByteString; image: number } {
    const reply = this.#send(COMMAND.GET_VERSION);
    return {
      ro: cString(reply),
      rw: cString(reply.subarray(VERSION_SIZE)),
      image: reply.readUInt32LE(3 * VERSION_SIZE),
    };
  }

  buildInfo(): ByteString {
    return cString(this.#send(COMMAND.GET_BUILD_INFO));
  }

  features(): number {
    return wordAt(this.#send(COMMAND.GET_FEATURES), 0);
  }

  matrixSize(): { rows: number; columns: number } {
    const reply = this.#send(COMMAND.MKBP_INFO);
    return { rows: wordAt(reply, 0), columns: wordAt(reply, 1) };
  }

  /** The next change of the key matrix, if one is waiting. */
  nextScan(): Uint8Array | undefined {
    const reply = attempt(() => this.#send(COMMAND.GET_NEXT_EVENT));
    return reply instanceof Uint8Array ? reply.subarray(1) : undefined;
  }

  reboot(kind: number): void {
    this.#send(COMMAND.REBOOT_EC, Uint8Array.of(kind, 0));
  }

  readContext(): Uint8Array {
    return this.#send(COMMAND.VBNV_CONTEXT, Buffer.concat([words(VBNV.READ)], 4 + VBNV.SIZE), 1);
  }

  /** What is missing of its 16 bytes is zero. */
  writeContext(block: Uint8Array): void {
    this.#send(COMMAND.VBNV_CONTEXT, Buffer.concat([words(VBNV.WRITE), block], 4 + VBNV.SIZE), 1);
  }

  flashInfo(): { size: number; writeBlock: number; eraseBlock: number } {
    const reply = this.#send(COMMAND.FLASH_INFO);
    return { size: wordAt(reply, 0), writeBlock: wordAt(reply, 1), eraseBlock: wordAt(reply, 2) };
  }

  region(region: number): ByteRange {
    const reply = this.#send(COMMAND.FLASH_REGION_INFO, words(region), 1);
    return { offset: wordAt(reply, 0), length: wordAt(reply, 1) };
  }

  read(offset: number, into: Uint8Array): void {
    for (let done = 0; done < into.length; done += MAX_DATA) {
      into.set(this.#send(COMMAND.FLASH_READ, words(offset + done, Math.min(MAX_DATA, into.length - done))), done);
    }
  }

  /** The last write block is filled up with what the flash already holds. */
  write(offset: number, data: Uint8Array): void {
    const { writeBlock } = this.flashInfo();
    const padding = Buffer.alloc(alignUp(data.length, writeBlock) - data.length);
    this.read(offset + data.length, padding);
    const whole = Buffer.concat([data, padding]);
    const burst = alignDown(MAX_DATA - 8, writeBlock);
    for (let done = 0; done < whole.length; done += burst) {
      const piece = whole.subarray(done, done + burst);
      this.#send(COMMAND.FLASH_WRITE, Buffer.concat([words(offset + done, piece.length), piece]), 1);
    }
  }

  erase({ offset, length }: ByteRange): void {
    this.#send(COMMAND.FLASH_ERASE, words(offset, length));
  }

  #send(command: number, parameters: Uint8Array = new Uint8Array(), version = 0): Buffer {
    const { code, data } = decodePacket(
      'response',
      this.port.transfer(encodePacket('request', command, parameters, version)),
    );
    if (code !== RESULT.SUCCESS) throw new EcError(code);
    return data;
  }
}
