import { toHex } from '../../lib/bytes.ts';
import { alignDown, hex, KiB } from '../../lib/numbers.ts';
import type { NorArray } from '../flash/nor-array.ts';
import type { SpiChip } from '../spi/port.ts';
import { type Instruction, instructionSet } from './instructions.ts';
import { PAGE_SIZE, type Part, THREE_BYTE_LIMIT } from './parts.ts';
import { overlaps } from './protection.ts';
import { FLAG_STATUS, type Latches, powerOnLatches, type StatusRegisters } from './registers.ts';
import { sfdpArea } from './sfdp.ts';

const DESCRIBED_BYTES = 4;
const MICROS_PER_SECOND = 1e6;

/** A serial NOR flash chip, as its datasheet describes it from the pins. */
export class SpiNorChip implements SpiChip {
  readonly #instructions: (Instruction | undefined)[];
  /** Data bytes that were sent, each at its place in the page. */
  readonly #page = new Uint8Array(PAGE_SIZE);
  /** Undefined while the chip ignores the rest of the transfer. */
  #instruction: Instruction | undefined;
  /** Counts of the transfer's bytes. The header is the opcode, the address and the dummy bytes. */
  #received = 0;
  #addressEnd = 0;
  #headerEnd = 0;
  #address = 0;

  constructor(
    private readonly part: Part,
    private readonly array: NorArray,
    private readonly status: StatusRegisters,
    private readonly latches: Latches,
  ) {
    this.#instructions = instructionSet(part);
  }

  select(): void {
    this.#instruction = undefined;
    this.#received = 0;
    this.#headerEnd = 1;
  }

  exchange(mosi: Uint8Array, miso: Uint8Array): void {
    let at = 0;
    for (; at < mosi.length && this.#received < this.#headerEnd; at++) this.#takeHeaderByte(mosi[at] ?? 0);
    if (at === mosi.length) return;
    const done = this.#received - this.#headerEnd;
    this.#received += mosi.length - at;
    if (!this.#instruction) return;
    // Drivers send the header apart from the data, which saves making these views.
    if (at === 0) this.#moveData(this.#instruction, done, mosi, miso);
    else this.#moveData(this.#instruction, done, mosi.subarray(at), miso.subarray(at));
  }

  deselect(): void {
    const instruction = this.#instruction;
    const { latches } = this;
    const resetEnabled = latches.resetEnabled;
    latches.resetEnabled = instruction?.action === 'RSTEN';
    switch (instruction?.action) {
      case 'WREN':
      case 'WRDI':
        latches.writeEnabled = instruction.action === 'WREN';
        break;
      case 'DP':
      case 'RES':
        latches.poweredDown = instruction.action === 'DP' && this.#received === 1;
        break;
      case 'EN4B':
      case 'EX4B':
        latches.fourByteMode = instruction.action === 'EN4B';
        break;
      case 'CLFSR':
        latches.errorFlags = 0;
        break;
      case 'RST':
        if (resetEnabled) Object.assign(latches, powerOnLatches());
        break;
      default:
        if (instruction && latches.writeEnabled) this.#modify(instruction, this.#received - this.#headerEnd);
    }
  }

  describe(mosi: Uint8Array, miso: Uint8Array): string {
    const [opcode] = mosi;
    if (opcode === undefined) return 'empty transfer';
    const instruction = this.#instructions[opcode];
    if (!instruction) return `unknown opcode 0x${hex(opcode, 2)}`;
    if (!this.#instruction) {
      return `${instruction.mnemonic} ignored: ${this.latches.poweredDown ? 'powered down' : 'busy'}`;
    }
    const words: string[] = [instruction.mnemonic];
    if (instruction.address) words.push(`0x${hex(this.#address, 6)}`);
    const writes = ['PP', 'WRSR', 'WREAR'].includes(instruction.action);
    const data = (writes ? mosi : miso).subarray(this.#headerEnd);
    if (data.length > DESCRIBED_BYTES && instruction.address) words.push(`${data.length} bytes`);
    else if (data.length) words.push(writes ? '<-' : '->', toHex(data.subarray(0, DESCRIBED_BYTES), ' '));
    return words.join(' ');
  }

  #takeHeaderByte(byte: number): void {
    this.#received++;
    if (this.#received === 1) this.#begin(this.#instructions[byte]);
    else if (this.#received <= this.#addressEnd) this.#address = this.#address * 256 + byte;
  }

  #begin(instruction: Instruction | undefined): void {
    if (!instruction || !this.#heeds(instruction)) return;
    const { address, dummyBytes } = instruction;
    const { fourByteMode, extendedAddress } = this.latches;
    const bytesInMode = fourByteMode ? 4 : 3;
    this.#instruction = instruction;
    this.#addressEnd = 1 + (address === 'mode' ? bytesInMode : address);
    this.#headerEnd = this.#addressEnd + dummyBytes;
    // The address bytes shift in below the extended address, which so becomes the highest byte.
    const isExtended = address === 'mode' && !fourByteMode && this.part.size > THREE_BYTE_LIMIT;
    this.#address = isExtended ? extendedAddress : 0;
  }

  /** A chip that is powered down hears only the call to wake up, and a busy one only a poll. */
  #heeds({ action }: Instruction): boolean {
    const busy = this.status.busy;
    if (this.latches.poweredDown) return action === 'RES';
    return !busy || action === 'RDSR' || action === 'RDFSR';
  }

  /** `done` data bytes came before these. */
  #moveData(instruction: Instruction, done: number, mosi: Uint8Array, miso: Uint8Array): void {
    const { part } = this;
    switch (instruction.action) {
      case 'READ':
        this.#read(this.#address + done, miso);
        break;
      case 'PP':
      case 'WRSR':
      case 'WREAR':
        this.#latch(this.#address + done, mosi);
        break;
      case 'RDSR':
      case 'RDFSR':
        // The first byte may show the chip busy. By the second, the wait is over.
        miso[0] = this.#polled(instruction);
        this.status.skipWait();
        if (miso.length > 1) miso.fill(this.#polled(instruction), 1);
        break;
      case 'RDID':
        repeat([part.jedecId >> 16, part.jedecId >> 8, part.jedecId, ...(part.extendedId ?? [])], done, miso);
        break;
      case 'RES':
        if (part.powerDown === 'signature') miso.fill(part.signature);
        break;
      case 'REMS':
        repeat([part.jedecId >> 16, part.signature], this.#address + done, miso);
        break;
      case 'RDSFDP':
        repeat(sfdpArea(part), this.#address + done, miso);
        break;
      case 'RDEAR':
        miso.fill(this.latches.extendedAddress);
        break;
    }
  }

  #polled({ action, register = 0 }: Instruction): number {
    return action === 'RDSR' ? this.status.read(register) : this.status.readFlags();
  }

  /** A read goes on from the start of the array when it reaches the end. */
  #read(address: number, into: Uint8Array): void {
    for (let done = 0; done < into.length; ) {
      const start = (address + done) % this.part.size;
      const count = Math.min(into.length - done, this.part.size - start);
      this.array.contents.read(start, into.subarray(done, done + count));
      done += count;
    }
  }

  /** Data past the end of the page wraps to its start, over what was sent before. */
  #latch(address: number, data: Uint8Array): void {
    const start = address % PAGE_SIZE;
    if (start + data.length <= PAGE_SIZE) {
      this.#page.set(data, start);
    } else {
      for (const [index, byte] of data.entries()) this.#page[(start + index) % PAGE_SIZE] = byte;
    }
  }

  /** An instruction that changes something runs only if chip select rose after exactly its bytes. */
  #modify({ action, size = this.part.size, register = 0 }: Instruction, dataBytes: number): void {
    const { part, status, latches } = this;
    const address = this.#address % part.size;
    if (action === 'PP' && dataBytes > 0) {
      if (this.#refuses(address, 1, FLAG_STATUS.PROGRAM)) return;
      status.startOperation(part.timing.page);
      this.#program(address, Math.min(dataBytes, PAGE_SIZE));
    } else if ((action === 'SE' || action === 'BE') && dataBytes === 0) {
      if (this.#refuses(alignDown(address, size), size, FLAG_STATUS.ERASE)) return;
      status.startOperation(action === 'BE' ? part.chipEraseSeconds * MICROS_PER_SECOND : this.#eraseTime(size));
      this.array.erase(alignDown(address, size), size);
    } else if (action === 'WRSR' && dataBytes > 0 && dataBytes <= this.#mostStatusBytes(register)) {
      status.startOperation(part.timing.status);
      status.write(register, this.#page.subarray(0, dataBytes));
    } else if (action === 'WREAR' && dataBytes === 1) {
      latches.extendedAddress = (this.#page[0] ?? 0) % (part.size / THREE_BYTE_LIMIT);
      latches.writeEnabled = false;
    }
  }

  /** A write of the first status register may go on into the second. */
  #mostStatusBytes(register: number): number {
    return register === 0 ? Math.min(2, this.part.writableStatus.length) : 1;
  }

  /** Whether any of the range is protected. If so, the flag status register notes it. */
  #refuses(address: number, length: number, errorFlag: number): boolean {
    const refused = overlaps(this.status.protected, address, length);
    if (refused) this.latches.errorFlags |= errorFlag | FLAG_STATUS.PROTECTION;
    return refused;
  }

  #program(address: number, length: number): void {
    const start = address % PAGE_SIZE;
    const wrapped = start + length - PAGE_SIZE;
    const isWholePage = start === 0 && length === PAGE_SIZE;
    this.array.program(address, isWholePage ? this.#page : this.#page.subarray(start, start + length));
    if (wrapped > 0) this.array.program(address - start, this.#page.subarray(0, wrapped));
  }

  #eraseTime(size: number): number {
    const { timing, sectorSize } = this.part;
    if (size === sectorSize) return timing.sector;
    return size === 4 * KiB ? timing.erase4k : timing.erase32k;
  }
}

/** Fills `into` from `bytes`, over and over, beginning at their byte number `start`. */
function repeat(bytes: ArrayLike<number>, start: number, into: Uint8Array): void {
  for (let index = 0; index < into.length; index++) into[index] = bytes[(start + index) % bytes.length] ?? 0xff;
}
