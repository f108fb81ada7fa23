import { asBuffer } from '../../lib/bytes.ts';
import type { CalendarTime } from '../../lib/calendar.ts';

export const CMOS_SIZE = 256;

/** Second, minute, hour, day, month, year and weekday, in binary. Every other register is battery-backed RAM. */
export const TIME_START = 0x05;
export const TIME_END = 0x0c;

export const FIRST_YEAR = 1900;
export const LAST_YEAR = FIRST_YEAR + 0xff;

/** `weekday` is 0 on Sunday. */
export type RtcTime = CalendarTime & { readonly weekday: number };

export function encodeTime({ second, minute, hour, day, month, year, weekday }: RtcTime): Uint8Array {
  return Uint8Array.of(second, minute, hour, day, month, year - FIRST_YEAR, weekday);
}

export function decodeTime(registers: Uint8Array): RtcTime {
  const at = (index: number): number => asBuffer(registers).readUInt8(index);
  return {
    second: at(0),
    minute: at(1),
    hour: at(2),
    day: at(3),
    month: at(4),
    year: FIRST_YEAR + at(5),
    weekday: at(6),
  };
}
