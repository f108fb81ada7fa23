import { hex, upperHex } from '../../../lib/numbers.ts';
import type { Console } from '../../console/console.ts';

/** The commands differ in the case of the digits. */
export function printTotal(console: Console, size: number, digits = hex): void {
  console.println(`## Total Size      = 0x${digits(size, 8)} = ${size} Bytes`);
}

export function printStart(console: Console, address: number | bigint): void {
  console.println(`## Start Addr      = 0x${upperHex(address, 8)}`);
}
