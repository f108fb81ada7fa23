import type { BoardAccess, BoardClock } from './types.ts';

/** A command of your own, such as a vendor's. It replaces a built-in command of the same name. */
export interface CustomCommand {
  readonly name: string;
  /** One line for `help`. */
  readonly summary?: string | undefined;
  /** Its arguments, for `help <name>`: `<required> [optional]`. */
  readonly usage?: string | undefined;
  /**
   * Returns the status, or nothing for success. A thrown `BoardError` is printed, and is status 1. Anything else that
   * is thrown, such as a failed assertion, rejects the run.
   */
  // biome-ignore lint/suspicious/noConfusingVoidType: a handler that only succeeds returns nothing.
  run(args: string[], board: CommandContext): number | void | Promise<number | void>;
}

/** The board that a command runs on. It may be a fork, so use this one, and none that the command closes over. */
export interface CommandContext extends BoardAccess {
  print(text: string): void;
  /** Runs other commands from within this one, and returns their status. */
  run(script: string): Promise<number>;
}

/** The pins of an SPI chip. A transfer is `select`, any number of `exchange`s, and `deselect`. */
export interface SpiChipModel {
  select?(): void;
  /** The buffers have the same length, and are reused. `miso` arrives full of 0xff, the level of an undriven line. */
  exchange(mosi: Uint8Array, miso: Uint8Array): void;
  deselect?(): void;
}

/** The pins of an I2C chip. A transfer is `start`, `write` if it sends, `read` if it receives, and `stop`. */
export interface I2cChipModel {
  /** False leaves the address unacknowledged, as a busy chip does. */
  start?(): boolean;
  write(data: Uint8Array): void;
  /** `into` arrives full of 0xff. */
  read(into: Uint8Array): void;
  stop?(): void;
}

/** Where a chip model keeps what it remembers, so that forks, power cycles, faults and power cuts work for it. */
export interface ChipContext {
  /** Plain data that a fork copies and a restart sets back to `initial`. Each call returns the same object. */
  registers<T extends object>(initial: T): T;
  /** Bytes that outlive power. They start as `blank`, which is 0xff unless given. */
  cells(size: number, blank?: number): ChipCells;
  readonly clock: BoardClock;
}

/** A power cut tears a write to these between any two bytes. */
export interface ChipCells {
  read(offset: number, length: number): Uint8Array;
  write(offset: number, data: Uint8Array): void;
}

/** A chip of your own on an SPI bus. It replaces what the tree has at that chip select. */
export interface CustomSpiChip {
  readonly bus: number;
  readonly chipSelect: number;
  /** Called on first use after each restart, and in each fork. */
  create(context: ChipContext): SpiChipModel;
}

/** A chip of your own on an I2C bus. It replaces what the tree has at that address. */
export interface CustomI2cChip {
  readonly bus: number;
  readonly address: number;
  /** Called on first use after each restart, and in each fork. */
  create(context: ChipContext): I2cChipModel;
}
