import type { Range } from '../../dts/node.ts';
import { readStore, type Store } from '../../state/store.ts';
import type { Clock } from '../clock.ts';
import { STATUS } from './instructions.ts';
import type { Part } from './parts.ts';
import { protectedRange } from './protection.ts';

export const STATUS_STORE_SIZE = 3;

/** What the chip forgets without power. */
export interface Latches {
  writeEnabled: boolean;
  /** On the board's clock; undefined when idle. */
  busyUntil: number | undefined;
  poweredDown: boolean;
  fourByteMode: boolean;
  /** The address byte above the three that an instruction carries. */
  extendedAddress: number;
  resetEnabled: boolean;
  /** The error bits of Micron's flag status register. */
  errorFlags: number;
}

export function powerOnLatches(): Latches {
  return {
    writeEnabled: false,
    busyUntil: undefined,
    poweredDown: false,
    fourByteMode: false,
    extendedAddress: 0,
    resetEnabled: false,
    errorFlags: 0,
  };
}

export const FLAG_STATUS = { FOUR_BYTE: 0x01, PROTECTION: 0x02, PROGRAM: 0x10, ERASE: 0x20, READY: 0x80 } as const;
const MACRONIX_FOUR_BYTE = 0x20;
const WINBOND_FOUR_BYTE = 0x01;

/** The status registers: lasting bits in a store, and the volatile ones from the latches. */
export class StatusRegisters {
  /** Only this class writes the store while the chip is in use, so it is read once. */
  #lasting: Uint8Array | undefined;
  #protected: Range | undefined;

  constructor(
    private readonly part: Part,
    private readonly store: Store,
    private readonly latches: Latches,
    private readonly clock: Clock,
  ) {}

  get busy(): boolean {
    const { latches } = this;
    if (latches.busyUntil !== undefined && this.clock.micros() >= latches.busyUntil) this.#finish();
    return latches.busyUntil !== undefined;
  }

  get protected(): Range {
    this.#protected ??= protectedRange(this.part, this.#stored(0), this.#stored(1));
    return this.#protected;
  }

  startOperation(micros: number): void {
    this.latches.busyUntil = this.clock.micros() + micros;
  }

  /** Whoever polls a busy chip sees it busy once; then the clock skips to the end, so nobody waits. */
  skipWait(): void {
    if (this.latches.busyUntil === undefined) return;
    this.clock.skip(Math.max(0, this.latches.busyUntil - this.clock.micros()));
    this.#finish();
  }

  read(register: number): number {
    const { writeEnabled, busyUntil, fourByteMode } = this.latches;
    const stored = this.#stored(register);
    if (register === 0) return stored | (writeEnabled ? STATUS.WEL : 0) | (busyUntil === undefined ? 0 : STATUS.WIP);
    if (!fourByteMode) return stored;
    if (this.part.dialect === 'macronix') return stored | MACRONIX_FOUR_BYTE;
    return register === 2 ? stored | WINBOND_FOUR_BYTE : stored;
  }

  readFlags(): number {
    const { errorFlags, busyUntil, fourByteMode } = this.latches;
    return errorFlags | (busyUntil === undefined ? FLAG_STATUS.READY : 0) | (fourByteMode ? FLAG_STATUS.FOUR_BYTE : 0);
  }

  write(first: number, values: Uint8Array): void {
    const masked = values.map((value, index) => value & (this.part.writableStatus[first + index] ?? 0));
    this.#lasting = undefined;
    this.#protected = undefined;
    this.store.write(first, masked, 'atomic');
  }

  #stored(register: number): number {
    this.#lasting ??= readStore(this.store);
    return this.#lasting[register] ?? 0;
  }

  #finish(): void {
    this.latches.busyUntil = undefined;
    this.latches.writeEnabled = false;
  }
}
