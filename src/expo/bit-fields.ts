import type { BitField } from './model.ts';

export const MAX_BIT_LENGTH = 32;

/** A negative value is stored in two's complement. */
export function fits(value: number, { length }: BitField): boolean {
  return value >= -(2 ** (length - 1)) && value < 2 ** length;
}

/** The value as its field holds it. */
export function toPattern(value: number, { length }: BitField): number {
  return Number(BigInt.asUintN(length, BigInt(value)));
}

/** The field's bits, lowest first. */
export function bitsOf({ start, length }: BitField): { register: number; mask: number }[] {
  return Array.from({ length }, (_, index) => ({ register: (start + index) >>> 3, mask: 1 << ((start + index) & 7) }));
}
