import { type CalendarTime, toCalendar, toUnixSeconds } from '../../lib/calendar.ts';
import { BoardError } from '../../lib/errors.ts';
import { hex } from '../../lib/numbers.ts';
import { I2cClient } from '../i2c/client.ts';
import { type Driver, defineClass } from '../model/driver.ts';
import {
  CMOS_SIZE,
  decodeTime,
  encodeTime,
  FIRST_YEAR,
  LAST_YEAR,
  type RtcTime,
  TIME_END,
  TIME_START,
} from './registers.ts';

/** A clock and its CMOS RAM. Registers `TIME_START` to `TIME_END` are the time; the others keep what is written. */
export interface Rtc {
  readonly size: number;
  time(): RtcTime;
  setTime(time: CalendarTime): void;
  read(register: number, length: number): Buffer;
  write(register: number, data: Uint8Array): void;
}

export const RTC = defineClass<Rtc>('rtc');

class I2cRtc implements Rtc {
  readonly size = CMOS_SIZE;

  constructor(private readonly client: I2cClient) {}

  time(): RtcTime {
    return decodeTime(this.read(TIME_START, TIME_END - TIME_START));
  }

  setTime(time: CalendarTime): void {
    const normal = toCalendar(toUnixSeconds(time));
    if (normal.year < FIRST_YEAR || normal.year > LAST_YEAR) {
      throw new BoardError(`The clock holds the years ${FIRST_YEAR} to ${LAST_YEAR}`, 'ERANGE');
    }
    this.write(TIME_START, encodeTime(normal));
  }

  read(register: number, length: number): Buffer {
    this.#checkRange(register, length);
    return this.client.read(register, length);
  }

  write(register: number, data: Uint8Array): void {
    this.#checkRange(register, data.length);
    this.client.write(register, data);
  }

  #checkRange(register: number, length: number): void {
    if (register + length <= this.size) return;
    const last = hex(register + Math.max(length - 1, 0));
    throw new BoardError(`Register ${last} is past the end of the CMOS RAM (${this.size} bytes)`, 'ERANGE');
  }
}

export const rtcDriver: Driver<Rtc> = {
  name: 'sandbox_rtc',
  class: RTC,
  compatible: ['sandbox-rtc'],
  probe: (device) => new I2cRtc(I2cClient.of(device, 1)),
};
