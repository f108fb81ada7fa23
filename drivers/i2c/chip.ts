import { defineClass } from '../model/driver.ts';

/**
 * A chip's view of the bus. A transfer is `start`, then `write` if it sends anything, then `read` if it wants
 * anything, then `stop`. Chips see nothing else of the board.
 */
export interface I2cChip {
  /** How many addresses it answers to, from its own upward. One unless given. */
  readonly addresses?: number;
  /** False leaves the address unacknowledged, as a busy chip does. `index` counts from the chip's first address. */
  start?(index: number): boolean;
  write(data: Uint8Array): void;
  /** `into` arrives full of 0xff, the level of an undriven bus. */
  read(into: Uint8Array): void;
  stop?(): void;
}

/**
 * A driver of this class is a chip model. Its node sits on a bus with a `reg`, or a node there points to it with
 * `sandbox,emul`.
 */
export const I2C_CHIP = defineClass<I2cChip>('i2c_emul');
