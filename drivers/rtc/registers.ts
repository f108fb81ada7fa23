import type { CalendarTime } from '../../lib/calendar.ts';
import { newRecord, readRecord, u8 } from '../../lib/record.ts';

export const CMOS_SIZE = 256;

/** From `TIME_START` on, in binary and not BCD. Every other register is battery-backed RAM. */
const TIME = { second: u8(0), minute: u8(1), hour: u8(2), day: u8(3), month: u8(4), year: u8(5), weekday: u8(6) };
export const TIME_START = 0x05;
export const TIME_END = 0x0c;

export const FIRST_YEAR = 1900;
export const LAST_YEAR = FIRST_YEAR + 0xff;

/** `weekday` is 0 on Sunday. */
export type RtcTime = CalendarTime & { readonly weekday: number };

/** A clock that runs past `LAST_YEAR` starts again at `FIRST_YEAR`. */
export function encodeTime(time: RtcTime): Uint8Array {
  return newRecord(TIME, TIME_END - TIME_START, { ...time, year: (time.year - FIRST_YEAR) & 0xff });
}

export function decodeTime(registers: Uint8Array): RtcTime {
  const time = readRecord(TIME, registers);
  return { ...time, year: FIRST_YEAR + time.year };
}
