import { I2C_BUS, type I2cBus } from '../../../drivers/i2c/bus.ts';
import { I2cClient, MAX_OFFSET_LENGTH } from '../../../drivers/i2c/client.ts';
import type { Device } from '../../../drivers/model/driver.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { defineSlot } from '../../../lib/slots.ts';
import type { Firmware } from '../../shell/firmware.ts';

export const CURRENT_BUS = defineSlot<number | undefined>(() => undefined);

/** How the `i2c` command talks to one address. */
export interface ChipSettings {
  offsetLength: number;
  flags: number;
}

/** In a bus's slots: the addresses that the command has used. */
export const CHIP_SETTINGS = defineSlot(() => new Map<number, ChipSettings>());

/** Flags that give each byte a transfer of its own. */
const READ_BYTEWISE = 2;
const WRITE_BYTEWISE = 4;

/** The command waits this long after a write, in case the chip is an EEPROM. */
const WRITE_PAUSE_MICROS = 11_000;

export function currentBus({ devices, slots }: Firmware): I2cBus {
  const seq = slots.get(CURRENT_BUS);
  const bus = seq === undefined ? undefined : devices.find(I2C_BUS, seq);
  if (!bus) throw new BoardError('No I2C bus selected', 'ENODEV');
  return bus.use();
}

export function settingsAt(bus: Device, address: number): ChipSettings {
  const known = bus.slots.get(CHIP_SETTINGS);
  const node = bus.node.children.find((child) => child.u32('reg') === address);
  const offsetLength = Math.min(node?.u32('u-boot,i2c-offset-len') ?? 1, MAX_OFFSET_LENGTH);
  const settings = known.get(address) ?? { offsetLength, flags: 0 };
  known.set(address, settings);
  return settings;
}

/** Runs a transfer, and words its failure as U-Boot does. */
export function reporting<T>({ console, events }: Firmware, verb: 'reading' | 'writing', work: () => T): T {
  const result = attempt(work);
  if (!(result instanceof BoardError)) return result;
  const { code, errno, message } = result;
  if (code === 'ENOENT') {
    events.emit(WARNING, { rule: 'i2c-no-answer', message, fix: 'List the chips with i2c probe.' });
  } else {
    console.println(message);
  }
  throw new BoardError(`Error ${verb} the chip: ${errno}`, code);
}

/** `<offset>[.<length>]`. */
export interface Offset {
  readonly value: number;
  readonly length: number | undefined;
}

/** Undefined if the length is no digit from 0 to 4. */
export function parseOffset(text: ByteString): Offset | undefined {
  const digit = /\.(.?)/.exec(text)?.[1];
  if (digit !== undefined && !/[0-4]/.test(digit)) return undefined;
  return { value: parseHex(text) >>> 0, length: digit === undefined ? undefined : Number(digit) };
}

/** A chip on the current bus. */
export class Target {
  readonly #client: I2cClient;
  readonly #flags: number;

  /** An offset length, once given, stays for the chip. */
  constructor(
    private readonly firmware: Firmware,
    verb: 'reading' | 'writing',
    address: number,
    offsetLength: number | undefined,
  ) {
    const bus = reporting(firmware, verb, () => currentBus(firmware));
    const settings = settingsAt(bus.device, address);
    settings.offsetLength = offsetLength ?? settings.offsetLength;
    this.#client = new I2cClient(bus, address, settings.offsetLength);
    this.#flags = settings.flags;
  }

  read(offset: number, length: number): Buffer {
    const read = (at: number, count: number): Buffer =>
      reporting(this.firmware, 'reading', () => this.#client.read(at, count));
    if (!(this.#flags & READ_BYTEWISE)) return read(offset, length);
    return Buffer.concat(Array.from({ length }, (_, index) => read(offset + index, 1)));
  }

  write(offset: number, data: Uint8Array): void {
    const pieces = this.#flags & WRITE_BYTEWISE ? Array.from(data, (byte) => Uint8Array.of(byte)) : [data];
    for (const [index, piece] of pieces.entries()) {
      reporting(this.firmware, 'writing', () => this.#client.write(offset + index, piece));
      this.firmware.clock.skip(WRITE_PAUSE_MICROS);
    }
  }
}
