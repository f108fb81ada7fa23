import { u8 } from '../../../lib/record.ts';
import { CTRL_C } from '../input-queue.ts';
import type { Line } from './line.ts';

export const CONTROL = { SOH: 0x01, STX: 0x02, EOT: 0x04, ACK: 0x06, NAK: 0x15, CAN: 0x18, WANT_CRC: 0x43 } as const;

/** What one wait on the line brought. A fault is named in U-Boot's words. */
export type Arrival =
  | { readonly kind: 'block'; readonly number: number; readonly data: Uint8Array }
  | { readonly kind: 'end' }
  | { readonly kind: 'cancel' }
  | { readonly kind: 'fault'; readonly reason: string };

const TIMED_OUT = { kind: 'fault', reason: 'Timed out' } as const;
const BAD_FRAME = { kind: 'fault', reason: 'Invalid framing' } as const;
const BAD_CHECK = { kind: 'fault', reason: 'CRC/checksum error' } as const;

const BLOCK_WAIT_MICROS = 2e6;
const BYTE_WAIT_MICROS = 1e6;
const QUIET_MICROS = 100e3;
const DATA_BYTES: Readonly<Record<number, number>> = { [CONTROL.SOH]: 128, [CONTROL.STX]: 1024 };
/** How many of each in a row cancel. */
const CANCELS: Readonly<Record<number, number>> = { [CONTROL.CAN]: 2, [CTRL_C]: 3 };

/** What follows a block's first byte. Then come the data, and a checksum of one byte or a CRC of two. */
const HEADER = { number: u8(0), complement: u8(1) };
const HEADER_SIZE = 2;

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
  /** Unknown until the first good block, since a sender that starts late may have answered either invitation. */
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
      const size = DATA_BYTES[first];
      const needed = CANCELS[first];
      this.#cancels = needed ? this.#cancels + 1 : 0;
      if (size) return this.#block(size);
      if (first === CONTROL.EOT) return { kind: 'end' };
      if (needed && this.#cancels >= needed) return { kind: 'cancel' };
      // Before the first block it is only the rest of the command line, or a sender's greeting.
      if (!needed && this.check) return BAD_FRAME;
    }
  }

  async #block(size: number): Promise<Arrival> {
    // Up to the first byte of the check, which is all of it for a checksum.
    const frame = new Uint8Array(HEADER_SIZE + size + 1);
    const isComplete = await this.line.fill(frame, BYTE_WAIT_MICROS);
    if (!isComplete) return TIMED_OUT;
    const data = frame.subarray(HEADER_SIZE, HEADER_SIZE + size);
    const first = frame.at(-1) ?? 0;
    const second = this.check === 'checksum' ? undefined : await this.line.read(BYTE_WAIT_MICROS);
    if (second === undefined && this.check === 'crc') return TIMED_OUT;

    const number = HEADER.number.read(frame);
    if (number + HEADER.complement.read(frame) !== 0xff) return BAD_FRAME;
    const isIntact = second === undefined ? first === checksum(data) : ((first << 8) | second) === crc16(data);
    if (!isIntact) return BAD_CHECK;
    this.check = second === undefined ? 'checksum' : 'crc';
    return { kind: 'block', number, data };
  }
}
