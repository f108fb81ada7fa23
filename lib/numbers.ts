export const KiB = 1024;
export const MiB = 1024 * KiB;
export const GiB = 1024 * MiB;

/** Lower-case hex without a prefix, padded with zeros to `width`. */
export function hex(value: number | bigint, width = 0): string {
  const digits = value.toString(16);
  return digits.length < width ? digits.padStart(width, '0') : digits;
}

export function upperHex(value: number | bigint, width = 0): string {
  return hex(value, width).toUpperCase();
}

export function alignDown(value: number, unit: number): number {
  return value - (value % unit);
}

export function alignUp(value: number, unit: number): number {
  return Math.ceil(value / unit) * unit;
}

const SIZE_UNITS = ['KiB', 'MiB', 'GiB', 'TiB', 'PiB'];

/** A size as U-Boot shows it: `256 Bytes`, `64 KiB`, `8.6 KiB`. */
export function formatSize(bytes: number): string {
  const power = SIZE_UNITS.findLastIndex((_, index) => bytes >= KiB ** (index + 1));
  if (power < 0) return `${bytes} Bytes`;
  return `${Math.round((bytes * 10) / KiB ** (power + 1)) / 10} ${SIZE_UNITS[power]}`;
}

/** `least` and `most` are allowed too. */
export function isPowerOfTwoBetween(value: number, least: number, most: number): boolean {
  return Number.isInteger(Math.log2(value)) && value >= least && value <= most;
}
