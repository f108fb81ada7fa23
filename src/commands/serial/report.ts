import { hex } from '../../../lib/numbers.ts';
import type { Console } from '../../console/console.ts';

export const upperHex = (value: number | bigint): string => hex(value, 8).toUpperCase();

/** The commands differ in the case of the digits. */
export function printTotal(console: Console, size: number, digits = (value: number) => hex(value, 8)): void {
  console.println(`## Total Size      = 0x${digits(size)} = ${size} Bytes`);
}

export function printStart(console: Console, address: number | bigint): void {
  console.println(`## Start Addr      = 0x${upperHex(address)}`);
}
