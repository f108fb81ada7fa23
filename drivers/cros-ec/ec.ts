import { type ByteString, cString } from '../../lib/bytes.ts';
import { attempt } from '../../lib/errors.ts';
import { alignDown, alignUp } from '../../lib/numbers.ts';
import type { ByteRange } from '../../state/store.ts';
import { defineClass } from '../model/driver.ts';
import {
  COMMAND,
  decodeData,
  decodeResponse,
  EcError,
  type EcPort,
  EVENT_SIZE,
  encodeData,
  encodeRequest,
  FEATURES,
  FLASH_INFO,
  FLASH_RANGE,
  FLASH_RANGE_SIZE,
  HELLO,
  HELLO_INCREMENT,
  MAX_DATA,
  MKBP_INFO,
  REBOOT_REQUEST,
  REGION_QUERY,
  RESULT,
  VBNV,
  VBNV_REQUEST,
  VERSION,
} from './protocol.ts';

export const CROS_EC = defineClass<CrosEc>('cros_ec');

const GREETING = 0x12345678;
/** These are sent as version 1 of the command, and the others as version 0. */
const VERSION_1_COMMANDS: readonly number[] = [COMMAND.VBNV_CONTEXT, COMMAND.FLASH_REGION_INFO, COMMAND.FLASH_WRITE];

/** The firmware's driver. It knows the EC only by its responses, and throws those that are no success. */
export class CrosEc {
  constructor(private readonly port: EcPort) {}

  answersHello(): boolean {
    const reply = this.#send(COMMAND.HELLO, encodeData(HELLO, { data: GREETING }));
    return decodeData(HELLO, reply).data === GREETING + HELLO_INCREMENT;
  }

  version(): { ro: ByteString; rw: ByteString; image: number } {
    return decodeData(VERSION, this.#send(COMMAND.GET_VERSION));
  }

  buildInfo(): ByteString {
    return cString(this.#send(COMMAND.GET_BUILD_INFO));
  }

  features(): number {
    return decodeData(FEATURES, this.#send(COMMAND.GET_FEATURES)).flags;
  }

  matrixSize(): { rows: number; columns: number } {
    return decodeData(MKBP_INFO, this.#send(COMMAND.MKBP_INFO));
  }

  /** The next change of the key matrix, if one is waiting. */
  nextScan(): Uint8Array | undefined {
    const reply = attempt(() => this.#send(COMMAND.GET_NEXT_EVENT));
    return reply instanceof Uint8Array ? reply.subarray(EVENT_SIZE) : undefined;
  }

  reboot(kind: number): void {
    this.#send(COMMAND.REBOOT_EC, encodeData(REBOOT_REQUEST, { kind }));
  }

  readContext(): Uint8Array {
    return this.#send(COMMAND.VBNV_CONTEXT, encodeData(VBNV_REQUEST, { operation: VBNV.READ }));
  }

  /** What is missing of its 16 bytes is zero. */
  writeContext(block: Uint8Array): void {
    this.#send(COMMAND.VBNV_CONTEXT, encodeData(VBNV_REQUEST, { operation: VBNV.WRITE, block }));
  }

  flashInfo(): { size: number; writeBlock: number; eraseBlock: number } {
    return decodeData(FLASH_INFO, this.#send(COMMAND.FLASH_INFO));
  }

  region(region: number): ByteRange {
    const reply = this.#send(COMMAND.FLASH_REGION_INFO, encodeData(REGION_QUERY, { region }));
    return decodeData(FLASH_RANGE, reply);
  }

  read(offset: number, into: Uint8Array): void {
    for (let done = 0; done < into.length; done += MAX_DATA) {
      const range = { offset: offset + done, length: Math.min(MAX_DATA, into.length - done) };
      into.set(this.#send(COMMAND.FLASH_READ, encodeData(FLASH_RANGE, range)), done);
    }
  }

  /** The last write block is filled up with what the flash already holds. */
  write(offset: number, data: Uint8Array): void {
    const { writeBlock } = this.flashInfo();
    const padding = Buffer.alloc(alignUp(data.length, writeBlock) - data.length);
    this.read(offset + data.length, padding);
    const whole = Buffer.concat([data, padding]);
    const burst = alignDown(MAX_DATA - FLASH_RANGE_SIZE, writeBlock);
    for (let done = 0; done < whole.length; done += burst) {
      const piece = whole.subarray(done, done + burst);
      const range = encodeData(FLASH_RANGE, { offset: offset + done, length: piece.length });
      this.#send(COMMAND.FLASH_WRITE, Buffer.concat([range, piece]));
    }
  }

  erase(range: ByteRange): void {
    this.#send(COMMAND.FLASH_ERASE, encodeData(FLASH_RANGE, range));
  }

  #send(command: number, parameters: Uint8Array = new Uint8Array()): Buffer {
    const version = VERSION_1_COMMANDS.includes(command) ? 1 : 0;
    const response = this.port.transfer(encodeRequest(command, version, parameters));
    const { result, data } = decodeResponse(response);
    if (result !== RESULT.SUCCESS) throw new EcError(result);
    return data;
  }
}
