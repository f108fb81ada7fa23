import { toBytes } from '../../lib/bytes.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { defineSlot } from '../../lib/slots.ts';
import { readStore, type Store } from '../../state/store.ts';
import type { Device } from '../model/driver.ts';
import { EcFlash, ERASE_BLOCK, WRITE_BLOCK } from './flash.ts';
import { KeyMatrix } from './matrix.ts';
import {
  COMMAND,
  decodePacket,
  EcError,
  type EcPort,
  encodePacket,
  FEATURE,
  HELLO_INCREMENT,
  IMAGE,
  KEY_MATRIX_EVENT,
  MAX_DATA,
  REBOOT,
  REGION,
  RESULT,
  VBNV,
  VERSION_SIZE,
  wordAt,
  words,
} from './protocol.ts';

const NOTHING = new Uint8Array();

const RUNNING_IMAGE = defineSlot((): number => IMAGE.RO);

export const vbnvOf = (device: Device): Store => device.store('vbnv-context', VBNV.SIZE);

const versionField = (text: string): Buffer => toBytes(text.padEnd(VERSION_SIZE, '\0'));

/** The embedded controller of a Chromebook, as its host sees it. */
export class EcChip implements EcPort {
  readonly #flash: EcFlash;

  constructor(private readonly device: Device) {
    this.#flash = new EcFlash(device);
  }

  transfer(request: Uint8Array): Uint8Array {
    const reply = attempt(() => {
      const { code, data } = decodePacket('request', request);
      return this.#answer(code, data) ?? NOTHING;
    });
    if (!(reply instanceof BoardError)) return encodePacket('response', RESULT.SUCCESS, reply);
    return encodePacket('response', reply instanceof EcError ? reply.result : RESULT.ERROR, NOTHING);
  }

  // biome-ignore lint/suspicious/noConfusingVoidType: some commands answer with no data.
  #answer(command: number, data: Buffer): Uint8Array | void {
    const [device, flash] = [this.device, this.#flash];
    switch (command) {
      case COMMAND.HELLO:
        return words(wordAt(data, 0) + HELLO_INCREMENT);
      case COMMAND.GET_VERSION:
        return Buffer.concat([
          ...['sandbox_ro', 'sandbox_rw', ''].map(versionField),
          words(device.slots.get(RUNNING_IMAGE)),
        ]);
      case COMMAND.GET_BUILD_INFO:
        return toBytes('sandboard\0');
      case COMMAND.GET_FEATURES:
        return words((1 << FEATURE.flash) | (KeyMatrix.of(device) ? 1 << FEATURE.keyb : 0), 0);
      case COMMAND.FLASH_INFO:
        return words(flash.store.size, WRITE_BLOCK, ERASE_BLOCK, ERASE_BLOCK);
      case COMMAND.FLASH_REGION_INFO: {
        const { offset, length } = flash.region(wordAt(data, 0));
        return words(offset, length);
      }
      case COMMAND.FLASH_READ:
        if (wordAt(data, 1) > MAX_DATA) throw new EcError(RESULT.RESPONSE_TOO_BIG);
        return flash.read(wordAt(data, 0), wordAt(data, 1));
      case COMMAND.FLASH_WRITE:
        if (data.length < 8 + wordAt(data, 1)) throw new EcError(RESULT.INVALID_PARAM);
        return flash.write(this.#outsideRunningImage(data), data.subarray(8, 8 + wordAt(data, 1)));
      case COMMAND.FLASH_ERASE:
        return flash.erase(this.#outsideRunningImage(data), wordAt(data, 1));
      case COMMAND.VBNV_CONTEXT:
        if (wordAt(data, 0) === VBNV.READ) return readStore(vbnvOf(device));
        if (wordAt(data, 0) !== VBNV.WRITE || data.length < 4 + VBNV.SIZE) throw new EcError(RESULT.INVALID_PARAM);
        return vbnvOf(device).write(0, data.subarray(4, 4 + VBNV.SIZE), 'atomic');
      case COMMAND.MKBP_INFO: {
        const { rows, columns } = this.#matrix();
        return Buffer.concat([words(rows, columns), Buffer.of(0)]);
      }
      case COMMAND.GET_NEXT_EVENT: {
        const scan = this.#matrix().nextScan();
        if (!scan) throw new EcError(RESULT.UNAVAILABLE);
        return Buffer.of(KEY_MATRIX_EVENT, ...scan);
      }
      case COMMAND.REBOOT_EC:
        return this.#reboot(data[0]);
      default:
        throw new EcError(RESULT.INVALID_COMMAND);
    }
  }

  #matrix(): KeyMatrix {
    const matrix = KeyMatrix.of(this.device);
    if (!matrix) throw new EcError(RESULT.INVALID_COMMAND);
    return matrix;
  }

  /** Returns the offset of a request, unless its range would change the code that the EC is running. */
  #outsideRunningImage(data: Buffer): number {
    const [start, size] = [wordAt(data, 0), wordAt(data, 1)];
    const { offset, length } = this.#flash.region(
      this.device.slots.get(RUNNING_IMAGE) === IMAGE.RO ? REGION.RO : REGION.RW,
    );
    if (start < offset + length && offset < start + size) throw new EcError(RESULT.ACCESS_DENIED);
    return start;
  }

  #reboot(kind: number | undefined): void {
    if (kind === REBOOT.JUMP_RW) this.device.slots.set(RUNNING_IMAGE, IMAGE.RW);
    else if (kind === REBOOT.JUMP_RO || kind === REBOOT.COLD) this.device.slots.set(RUNNING_IMAGE, IMAGE.RO);
    else if (kind !== REBOOT.CANCEL) throw new EcError(RESULT.INVALID_PARAM);
  }
}
