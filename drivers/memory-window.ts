import type { Range } from '../dts/node.ts';

/** A device that the CPU reaches by address. Offsets count from the start of its `reg`. */
export interface MappedDevice {
  read(offset: number, into: Uint8Array): void;
  /** Bus cycles, which mean what the device makes of them. */
  write(offset: number, data: Uint8Array): void;
}

export interface MemoryWindow extends Range {
  open(): MappedDevice;
}
