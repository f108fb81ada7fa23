// biome-ignore-all lint/style/noRestrictedGlobals: Date does calendar arithmetic here and never reads the host's time.

/** A moment in UTC. `month` and `day` count from 1. */
export interface CalendarTime {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
}

/** `weekday` is 0 on Sunday. */
export function toCalendar(unixSeconds: number): CalendarTime & { readonly weekday: number } {
  const date = new Date(unixSeconds * 1000);
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    weekday: date.getUTCDay(),
  };
}

export function toUnixSeconds({ year, month, day, hour, minute, second }: CalendarTime): number {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.setUTCHours(hour, minute, second) / 1000;
}
