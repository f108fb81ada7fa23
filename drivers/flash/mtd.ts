// What the kinds of raw flash have in common, as hardware. This file has the interfaces that their drivers implement;
// `Mtd` is modelled on Linux's. cells.ts, nor-array.ts and wear.ts have how cells are programmed, erased and worn.
// The chips and their drivers are in ../nand, ../parallel-nor and ../spi-nor.
// All that the firmware builds on them is in src/storage/mtd and src/storage/ubi.

export interface ReadResult {
  /** The most bits that were corrected in one ECC step. */
  readonly bitflips: number;
  /** If so, the bytes were still delivered, as the chip gave them. */
  readonly uncorrectable: boolean;
}

/** Raw flash of any kind. A program or erase that the chip reports as failed is a `BoardError` with `EIO`. */
export interface Mtd {
  readonly type: 'nand' | 'nor';
  readonly size: number;
  readonly eraseSize: number;
  /** A page on NAND, and 1 on NOR. */
  readonly writeSize: number;
  readonly subpageSize: number;
  /** From this many corrected bits, data should be moved before it is lost. 0 without ECC. */
  readonly bitflipThreshold: number;
  read(offset: number, into: Uint8Array): ReadResult;
  /** Programs whole subpages, without erasing. */
  write(offset: number, data: Uint8Array): void;
  /** Erases the block that starts at `offset`. */
  erase(offset: number): void;
  isBad(offset: number): boolean;
  markBad(offset: number): void;
}

/** What the drivers of parallel and of serial NOR flash both do. */
export interface NorFlash {
  readonly size: number;
  readonly eraseSize: number;
  read(offset: number, into: Uint8Array): void;
  write(offset: number, data: Uint8Array): void;
  erase(offset: number, length: number): void;
}
