/** All that the driver needs of the hardware. On a device, this would be the SPI controller. */
export interface Spi {
  transfer(mosi: Uint8Array): Uint8Array;
}

const WRITE_ENABLE = 0x06;
const READ_ID = 0x9f;
const READ_STATUS = 0x05;
const READ = 0x03;
const PAGE_PROGRAM = 0x02;
const SECTOR_ERASE = 0xd8;

const BUSY = 0x01;
const PAGE_SIZE = 256;

/** A small driver for serial NOR flash with three address bytes. */
export class FlashDriver {
  readonly #spi: Spi;

  constructor(spi: Spi) {
    this.#spi = spi;
  }

  id(): number[] {
    return [...this.#spi.transfer(Uint8Array.of(READ_ID, 0, 0, 0)).subarray(1)];
  }

  read(address: number, length: number): Uint8Array {
    return this.#command(READ, address, new Uint8Array(length));
  }

  eraseSector(address: number): void {
    this.#modify(SECTOR_ERASE, address, new Uint8Array());
  }

  /** The range must be erased. It is read back, since a chip reports neither protection nor worn cells. */
  write(address: number, data: Uint8Array): void {
    // A program that runs past the end of its page wraps to the page's start.
    for (let done = 0; done < data.length; ) {
      const piece = data.subarray(done, done + PAGE_SIZE - ((address + done) % PAGE_SIZE));
      this.#modify(PAGE_PROGRAM, address + done, piece);
      done += piece.length;
    }
    const wrong = this.read(address, data.length).findIndex((byte, index) => byte !== data[index]);
    if (wrong >= 0) throw new Error(`verify failed at 0x${(address + wrong).toString(16)}`);
  }

  #modify(opcode: number, address: number, data: Uint8Array): void {
    this.#spi.transfer(Uint8Array.of(WRITE_ENABLE));
    this.#command(opcode, address, data);
    while ((this.#spi.transfer(Uint8Array.of(READ_STATUS, 0))[1] ?? 0) & BUSY);
  }

  #command(opcode: number, address: number, data: Uint8Array): Uint8Array {
    const mosi = new Uint8Array(4 + data.length);
    mosi.set([opcode, address >> 16, address >> 8, address]);
    mosi.set(data, 4);
    return this.#spi.transfer(mosi).subarray(4);
  }
}
