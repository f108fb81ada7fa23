import { toBytes } from '../../lib/bytes.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { defineSlot } from '../../lib/slots.ts';
import { type ByteRange, readStore, type Store } from '../../state/store.ts';
import type { Device } from '../model/driver.ts';
import { EcFlash, ERASE_BLOCK, WRITE_BLOCK } from './flash.ts';
import { KeyMatrix } from './matrix.ts';
import {
  COMMAND,
  decodeData,
  decodeRequest,
  EcError,
  type EcPort,
  EVENT,
  encodeData,
  encodeResponse,
  FEATURE,
  FEATURES,
  FLASH_INFO,
  FLASH_RANGE,
  FLASH_RANGE_SIZE,
  HELLO,
  HELLO_INCREMENT,
  IMAGE,
  KEY_MATRIX_EVENT,
  MAX_DATA,
  MKBP_INFO,
  REBOOT,
  REBOOT_KIND,
  REGION,
  REGION_QUERY,
  RESULT,
  VBNV,
  VBNV_OPERATION,
  VBNV_REQUEST,
  VERSION,
} from './protocol.ts';

const NOTHING = new Uint8Array();

const RUNNING_IMAGE = defineSlot((): number => IMAGE.RO);

export const vbnvOf = (device: Device): Store => device.store('vbnv-context', VBNV.SIZE);

/** The embedded controller of a Chromebook, as its host sees it. */
export class EcChip implements EcPort {
  readonly #flash: EcFlash;

  constructor(private readonly device: Device) {
    this.#flash = new EcFlash(device);
  }

  transfer(request: Uint8Array): Uint8Array {
    const reply = attempt(() => {
      const { command, data } = decodeRequest(request);
      return this.#answer(command, data);
    });
    if (!(reply instanceof BoardError)) return encodeResponse(RESULT.SUCCESS, reply);
    return encodeResponse(reply instanceof EcError ? reply.result : RESULT.ERROR, NOTHING);
  }

  #answer(command: number, data: Buffer): Uint8Array {
    switch (command) {
      case COMMAND.HELLO:
        return encodeData(HELLO, { data: decodeData(HELLO, data).data + HELLO_INCREMENT });
      case COMMAND.GET_VERSION:
        return encodeData(VERSION, { ro: 'sandbox_ro', rw: 'sandbox_rw', image: this.device.slots.get(RUNNING_IMAGE) });
      case COMMAND.GET_BUILD_INFO:
        return toBytes('sandboard\0');
      case COMMAND.GET_FEATURES:
        return this.#features();
      case COMMAND.FLASH_INFO:
        return this.#flashInfo();
      case COMMAND.FLASH_REGION_INFO:
        return encodeData(FLASH_RANGE, this.#flash.region(decodeData(REGION_QUERY, data).region));
      case COMMAND.FLASH_READ:
        return this.#readFlash(decodeData(FLASH_RANGE, data));
      case COMMAND.FLASH_WRITE:
        this.#writeFlash(decodeData(FLASH_RANGE, data), data.subarray(FLASH_RANGE_SIZE));
        return NOTHING;
      case COMMAND.FLASH_ERASE:
        this.#eraseFlash(decodeData(FLASH_RANGE, data));
        return NOTHING;
      case COMMAND.VBNV_CONTEXT:
        return this.#vbnvContext(data);
      case COMMAND.MKBP_INFO: {
        const { rows, columns } = this.#matrix();
        return encodeData(MKBP_INFO, { rows, columns });
      }
      case COMMAND.GET_NEXT_EVENT:
        return this.#nextEvent();
      case COMMAND.REBOOT_EC:
        this.#reboot(decodeData(REBOOT_KIND, data).kind);
        return NOTHING;
      default:
        throw new EcError(RESULT.INVALID_COMMAND);
    }
  }

  #features(): Uint8Array {
    let flags = 1 << FEATURE.flash;
    if (KeyMatrix.of(this.device)) flags |= 1 << FEATURE.keyb;
    return encodeData(FEATURES, { flags });
  }

  #flashInfo(): Uint8Array {
    const { size } = this.#flash.store;
    return encodeData(FLASH_INFO, {
      size,
      writeBlock: WRITE_BLOCK,
      eraseBlock: ERASE_BLOCK,
      protectBlock: ERASE_BLOCK,
    });
  }

  #readFlash({ offset, length }: ByteRange): Uint8Array {
    if (length > MAX_DATA) throw new EcError(RESULT.RESPONSE_TOO_BIG);
    return this.#flash.read(offset, length);
  }

  #writeFlash(range: ByteRange, bytes: Uint8Array): void {
    if (bytes.length < range.length) throw new EcError(RESULT.INVALID_PARAM);
    this.#protectRunningImage(range);
    this.#flash.write(range.offset, bytes.subarray(0, range.length));
  }

  #eraseFlash(range: ByteRange): void {
    this.#protectRunningImage(range);
    this.#flash.erase(range.offset, range.length);
  }

  #vbnvContext(data: Buffer): Uint8Array {
    const { operation } = decodeData(VBNV_OPERATION, data);
    if (operation === VBNV.READ) return readStore(vbnvOf(this.device));
    if (operation !== VBNV.WRITE) throw new EcError(RESULT.INVALID_PARAM);
    const { block } = decodeData(VBNV_REQUEST, data);
    vbnvOf(this.device).write(0, block, 'atomic');
    return NOTHING;
  }

  #nextEvent(): Uint8Array {
    const scan = this.#matrix().nextScan();
    if (!scan) throw new EcError(RESULT.UNAVAILABLE);
    return Buffer.concat([encodeData(EVENT, { type: KEY_MATRIX_EVENT }), scan]);
  }

  #matrix(): KeyMatrix {
    const matrix = KeyMatrix.of(this.device);
    if (!matrix) throw new EcError(RESULT.INVALID_COMMAND);
    return matrix;
  }

  /** Refuses a change to the code that the EC is running. */
  #protectRunningImage({ offset, length }: ByteRange): void {
    const runsReadOnly = this.device.slots.get(RUNNING_IMAGE) === IMAGE.RO;
    const running = this.#flash.region(runsReadOnly ? REGION.RO : REGION.RW);
    const overlaps = offset < running.offset + running.length && running.offset < offset + length;
    if (overlaps) throw new EcError(RESULT.ACCESS_DENIED);
  }

  #reboot(kind: number): void {
    if (kind === REBOOT.JUMP_RW) this.device.slots.set(RUNNING_IMAGE, IMAGE.RW);
    else if (kind === REBOOT.JUMP_RO || kind === REBOOT.COLD) this.device.slots.set(RUNNING_IMAGE, IMAGE.RO);
    else if (kind !== REBOOT.CANCEL) throw new EcError(RESULT.INVALID_PARAM);
  }
}
