import { BoardError } from '../../../lib/errors.ts';

/** For arguments from a user's program, which may be plain JavaScript. */
export function requireWhole(values: Readonly<Record<string, number>>): void {
  for (const [name, value] of Object.entries(values)) {
    if (!Number.isSafeInteger(value) || value < 0) throw new BoardError(`${name} must be a whole number, not ${value}`);
  }
}

export function requireBytes(data: Uint8Array): Uint8Array {
  if (data instanceof Uint8Array) return data;
  throw new BoardError('bytes must be given as a Uint8Array');
}

export function requireBit(bit: number): void {
  if (!Number.isInteger(bit) || bit < 0 || bit > 7) throw new BoardError(`bit must be from 0 to 7, not ${bit}`);
}
