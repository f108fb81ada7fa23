import type { RtcTime } from '../../../drivers/rtc/registers.ts';
import { RTC } from '../../../drivers/rtc/rtc.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { type CalendarTime, toCalendar, toUnixSeconds } from '../../../lib/calendar.ts';
import { BoardError, ERRNO } from '../../../lib/errors.ts';
import { defineCommand } from '../../shell/command.ts';

const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
const AFTER_RESET: CalendarTime = { year: 2000, month: 1, day: 1, hour: 0, minute: 0, second: 0 };
const DATE = /^(\d\d)(\d\d)(\d\d)(\d\d)(\d\d|\d{4})?(?:\.(\d\d))?$/;

/** A year that is left out, or its century, comes from `now`. Seconds above 59 carry, as on a board. */
function parseDate(text: ByteString, now: CalendarTime): CalendarTime | undefined {
  const match = DATE.exec(text);
  if (!match) return undefined;
  const [month = 0, day = 0, hour = 0, minute = 0] = match.slice(1, 5).map(Number);
  const [digits = '', second = '0'] = match.slice(5);
  const year = Number(String(now.year).slice(0, 4 - digits.length) + digits);
  const time = { year, month, day, hour, minute, second: 0 };
  const normal = toCalendar(toUnixSeconds(time));
  const exists = normal.month === month && normal.day === day && normal.hour === hour && normal.minute === minute;
  return exists ? { ...time, second: Number(second) } : undefined;
}

function formatDate({ year, month, day, weekday, hour, minute, second }: RtcTime): string {
  const two = (value: number): string => String(value).padStart(2, '0');
  const time = `${String(hour).padStart(2)}:${two(minute)}:${two(second)}`;
  return `Date: ${year}-${two(month)}-${two(day)} (${WEEKDAYS[weekday]})    Time: ${time}`;
}

export const date = defineCommand({
  name: 'date',
  summary: 'show or set the time of the first real-time clock',
  usage: ['[MMDDhhmm[[CC]YY][.ss]]', 'reset'],
  details: 'reset sets it to the start of the year 2000. The clock knows no time zone.',
  maxArgs: 1,
  repeatable: true,
  run({ devices, console }, [argument]) {
    const clock = devices.list(RTC)[0]?.use();
    if (!clock) throw new BoardError(`Cannot find RTC: err=${-ERRNO.ENODEV}`, 'ENODEV');
    if (argument === 'reset') console.println('Reset RTC...');
    if (argument !== undefined) {
      const time = argument === 'reset' ? AFTER_RESET : parseDate(argument, clock.time());
      if (!time) {
        // U-Boot succeeds here.
        console.println('## Bad date format');
        return;
      }
      clock.setTime(time);
    }
    console.println(formatDate(clock.time()));
  },
});
