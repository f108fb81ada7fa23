import { toCalendar, toUnixSeconds } from '../../lib/calendar.ts';
import { defineSlot } from '../../lib/slots.ts';
import { readStore, type Store } from '../../state/store.ts';
import { I2C_CHIP, type I2cChip } from '../i2c/chip.ts';
import { forEachRun } from '../i2c/wrapping.ts';
import type { Device, Driver } from '../model/driver.ts';
import { restoreStore, saveStore } from '../model/saved-store.ts';
import { CMOS_SIZE, decodeTime, encodeTime, TIME_END, TIME_START } from './registers.ts';

const POINTER = defineSlot(() => 0);

const cmosOf = (chip: Device): Store => chip.store('cmos', CMOS_SIZE);

/** How far the chip is ahead of the board's clock, in microseconds: signed, 64 bits, big-endian. */
const offsetOf = (chip: Device): Store => chip.store('time-offset', 8);

const hostMicros = (chip: Device): number => Math.round(chip.hardware.clock.unixTime() * 1e6);

/** All the registers as they are now. This is no transfer, so a display can look without being seen. */
export function peekRegisters(chip: Device): Buffer {
  const registers = readStore(cmosOf(chip));
  const micros = hostMicros(chip) + Number(readStore(offsetOf(chip)).readBigInt64BE());
  registers.set(encodeTime(toCalendar(Math.floor(micros / 1e6))), TIME_START);
  return registers;
}

/** A clock with battery-backed RAM. The first byte written selects a register; the pointer then counts and wraps. */
class RtcChip implements I2cChip {
  constructor(private readonly device: Device) {}

  write(bytes: Uint8Array): void {
    const [start = 0] = bytes;
    const data = bytes.subarray(1);
    forEachRun(start, data.length, CMOS_SIZE, (offset, from, to) => this.#store(offset, data.subarray(from, to)));
    this.device.slots.set(POINTER, (start + data.length) % CMOS_SIZE);
  }

  read(into: Uint8Array): void {
    const start = this.device.slots.get(POINTER);
    const registers = peekRegisters(this.device);
    forEachRun(start, into.length, CMOS_SIZE, (offset, from, to) =>
      registers.copy(into, from, offset, offset + to - from),
    );
    this.device.slots.set(POINTER, (start + into.length) % CMOS_SIZE);
  }

  /** The bytes `before` and `after` the time's registers go to the RAM. */
  #store(offset: number, data: Uint8Array): void {
    const before = data.subarray(0, Math.max(0, TIME_START - offset));
    const after = data.subarray(Math.max(0, TIME_END - offset));
    if (before.length) cmosOf(this.device).write(offset, before, 'bytes');
    const reachesTime = before.length + after.length < data.length;
    if (reachesTime) this.#setTime(offset, data);
    if (after.length) cmosOf(this.device).write(Math.max(offset, TIME_END), after, 'bytes');
  }

  /** As on most clock chips, a write starts the current second afresh. */
  #setTime(offset: number, data: Uint8Array): void {
    const registers = peekRegisters(this.device);
    registers.set(data, offset);
    const micros = toUnixSeconds(decodeTime(registers.subarray(TIME_START))) * 1e6;
    const ahead = Buffer.alloc(8);
    ahead.writeBigInt64BE(BigInt(micros - hostMicros(this.device)));
    offsetOf(this.device).write(0, ahead, 'atomic');
  }
}

export const rtcChipDriver: Driver<I2cChip> = {
  name: 'sandbox_i2c_rtc_emul',
  class: I2C_CHIP,
  compatible: ['sandbox,i2c-rtc-emul'],
  probe: (device) => new RtcChip(device),
  state: {
    read(device, saved) {
      restoreStore(saved, 'cmos', cmosOf(device));
      restoreStore(saved, 'time-offset', offsetOf(device));
    },
    write(device, saved) {
      saveStore(saved, 'cmos', cmosOf(device));
      saveStore(saved, 'time-offset', offsetOf(device));
    },
  },
};
