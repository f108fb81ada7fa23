import { CTRL_C } from '../input-queue.ts';
import type { Line } from './line.ts';

export const CONTROL = { SOH: 0x01, STX: 0x02, EOT: 0x04, ACK: 0x06, NAK: 0x15, CAN: 0x18, WANT_CRC: 0x43 } as const;

/** What one wait on the line brought. A fault is named in U-Boot's words. */
export type Arrival =
  | { readonly kind: 'block'; readonly number: number; readonly data: Uint8Array }
  | { readonly kind: 'end' }
  | { readonly kind: 'cancel' }
  | { readonly kind: 'fault'; readonly reason: string };

export const TIMED_OUT = { kind: 'fault', reason: 'Timed out' } as const;
const BAD_FRAME = { kind: 'fault', reason: 'Invalid framing' } as const;
const BAD_CHECK = { kind: 'fault', reason: 'CRC/checksum error' } as const;

const BLOCK_WAIT_MICROS = 2e6;
const BYTE_WAIT_MICROS = 1e6;
const QUIET_MICROS = 100e3;
const DATA_BYTES: Readonly<Record<number, number>> = { [CONTROL.SOH]: 128, [CONTROL.STX]: 1024 };
/** How many of each in a row cancel. */
const CANCELS: Readonly<Record<number, number>> = { [CONTROL.CAN]: 2, [CTRL_C]: 3 };

/** The CRC-16 of XMODEM: polynomial 0x1021, from 0. */
function crc16(bytes: Uint8Array): number {
  let crc = 0;
  for (const byte of bytes) {
    let top = (crc >> 8) ^ byte;
    top ^= top >> 4;
    crc = ((crc << 8) ^ (top << 12) ^ (top << 5) ^ top) & 0xffff;
  }
  return crc;
}

const checksum = (bytes: Uint8Array): number => bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;

/** Reads the blocks that XMODEM and YMODEM share. */
export class BlockReader {
  /** The first good block shows it: a sender that starts late may have answered any of the invitations. */
  check: 'crc' | 'checksum' | undefined;
  #cancels = 0;

  constructor(private readonly line: Line) {}

  /** After a fault the line is quiet, so that the rest of a damaged block is never taken for the end of the file. */
  async next(): Promise<Arrival> {
    const arrival = await this.#receive();
    if (arrival.kind === 'cancel' || (arrival.kind === 'fault' && arrival !== TIMED_OUT)) {
      await this.line.purge(QUIET_MICROS);
    }
    return arrival;
  }

  async #receive(): Promise<Arrival> {
    for (;;) {
      const first = await this.line.read(BLOCK_WAIT_MICROS);
      if (first === undefined) return TIMED_OUT;
      const [size, needed] = [DATA_BYTES[first], CANCELS[first]];
      this.#cancels = needed ? this.#cancels + 1 : 0;
      if (size) return this.#block(size);
      if (first === CONTROL.EOT) return { kind: 'end' };
      if (needed && this.#cancels >= needed) return { kind: 'cancel' };
      // Before the first block it is only the rest of the command line, or a sender's greeting.
      if (!needed && this.check) return BAD_FRAME;
    }
  }

  async #block(size: number): Promise<Arrival> {
    const frame = new Uint8Array(2 + size + 1);
    if (!(await this.line.fill(frame, BYTE_WAIT_MICROS))) return TIMED_OUT;
    const [number = 0, inverse = 0] = frame;
    const data = frame.subarray(2, -1);
    const high = frame.at(-1) ?? 0;
    const low = this.check === 'checksum' ? undefined : await this.line.read(BYTE_WAIT_MICROS);
    if (low === undefined && this.check === 'crc') return TIMED_OUT;
    if (number + inverse !== 0xff) return BAD_FRAME;
    if (low === undefined ? high !== checksum(data) : high * 256 + low !== crc16(data)) return BAD_CHECK;
    this.check = low === undefined ? 'checksum' : 'crc';
    return { kind: 'block', number, data };
  }
}
