import type { EcDevice, GpioLine, Lcd, PacketDevice } from './peripheral-types.ts';

/** What a test can reach of a board without the console. The handles stay valid through a power cycle. */
export interface BoardAccess {
  readonly env: Variables;
  readonly ram: Memory;
  readonly clock: BoardClock;
  /** The chip at one chip select, through its pins. */
  spi(bus: number, chipSelect: number): SpiDevice;
  /** The chip at one 7-bit address, through its pins. */
  i2c(bus: number, address: number): I2cDevice;
  /** The cells of a flash chip, without the bus. Both numbers are 0 unless given. */
  flash(bus?: number, chipSelect?: number): FlashMedium;
  /** A disk, as commands name it: `disk('mmc', 0)`. `hardwarePartition` 1 and 2 are an eMMC's boot areas. */
  disk(iface: string, number: number, hardwarePartition?: number): Disk;
  /** A raw NAND chip, by its number: 0 unless given. */
  nand(number?: number): NandDevice;
  /** A pin as the `gpio` command names it, such as `a3`, or the label of a button or an LED. */
  gpio(name: string): GpioLine;
  /** The TPM, which takes command buffers. */
  tpm(): PacketDevice;
  /** The Chrome OS embedded controller, which takes host command packets of version 3. */
  ec(): EcDevice;
  lcd(): Lcd;
  /** Any lasting bytes, by the name of their image or the end of their own, such as `cmos`. An error lists them. */
  medium(name: string): Medium;
}

/** The environment in RAM, as UTF-8 text. Only `saveenv` makes a change last. */
export interface Variables {
  get(name: string): string | undefined;
  /** `undefined` deletes. It throws where `setenv` would refuse. */
  set(name: string, value: string | undefined): void;
  all(): Record<string, string>;
}

/** The board's RAM. An access outside it throws. */
export interface Memory {
  /** The first address of the first bank. */
  readonly base: number;
  /** Of all banks together. */
  readonly size: number;
  read(address: number, length: number): Uint8Array;
  write(address: number, data: Uint8Array): void;
}

/** Simulated time. It passes only when the firmware waits, a bus is busy, or a test advances it. */
export interface BoardClock {
  /** Microseconds since the board was made. */
  readonly micros: number;
  advance(micros: number): void;
}

export interface SpiDevice {
  /** Selects the chip, exchanges the bytes, and deselects it. A byte comes back for each one sent. */
  transfer(mosi: Uint8Array): Uint8Array;
}

export interface I2cDevice {
  /** Whether a chip acknowledges the address. */
  probe(): boolean;
  /** Writes `sent`, then reads `readLength` bytes after a repeated start. It throws if no chip acknowledges. */
  transfer(sent: Uint8Array, readLength?: number): Uint8Array;
}

/** A range of bytes. It starts at 0 and reaches the end, unless it says otherwise. */
export interface FaultRange {
  readonly offset?: number | undefined;
  readonly length?: number | undefined;
}

export interface AccessFault extends FaultRange {
  /** How many accesses succeed first. None unless given. */
  readonly after?: number | undefined;
  /** How many then fail. All unless given. */
  readonly times?: number | undefined;
}

export interface WearFault extends FaultRange {
  /** How many more erases the range survives; on a disk or an EEPROM, writes. None unless given. */
  readonly after?: number | undefined;
}

/** Bytes that outlive power, and what can go wrong with them. Faults stay through a power cycle, and forks inherit them. */
export interface Medium {
  /** As power-cut reports and `write` events call it. */
  readonly name: string;
  readonly size: number;
  /** Reads behind the device's back: no bus traffic, and no failing read. */
  read(offset: number, length: number): Uint8Array;
  /** Replaces bytes behind the device's back: flash needs no erase, and a sweep cuts no power here. */
  write(offset: number, data: Uint8Array): void;
  /** Inverts one stored bit; 0 is the least significant. */
  flipBit(offset: number, bit: number): void;
  /** Makes reads that touch the range fail with an I/O error. */
  failReads(fault?: AccessFault): void;
  /** Makes writes and erases that touch the range fail with an I/O error, and change nothing. */
  failWrites(fault?: AccessFault): void;
  /** Once the range is worn out, one bit in every 16 bytes stays 0. As on a real chip, no write reports it. */
  wearOut(fault?: WearFault): void;
  /** Removes the faults. The damage that they did stays. */
  clearFaults(): void;
}

export interface FlashMedium extends Medium {
  /** The smallest unit that the chip erases. */
  readonly eraseSize: number;
  /** How often each such unit has been erased. */
  eraseCounts(): number[];
}

/** A raw NAND chip: its pins, and its cells as a medium whose pages lie `stride` bytes apart. */
export interface NandDevice extends FlashMedium {
  readonly pageSize: number;
  readonly oobSize: number;
  readonly stride: number;
  /** A command latch cycle. */
  command(opcode: number): void;
  /** Address latch cycles. */
  address(cycles: Uint8Array): void;
  /** Data cycles. */
  send(data: Uint8Array): void;
  receive(length: number): Uint8Array;
}

/** Blocks go through the device, as an operating system's would: they are traced, meet faults, and can be cut. */
export interface Disk extends Medium {
  readonly blockSize: number;
  readBlocks(block: number, count: number): Uint8Array;
  writeBlocks(block: number, data: Uint8Array): void;
  /** A barrier: earlier writes are on the disk before later ones. */
  flush(): void;
}
