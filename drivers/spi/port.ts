import { toHex } from '../../lib/bytes.ts';
import { defineTopic } from '../../lib/events.ts';
import type { Hardware } from '../model/driver.ts';

/** One chip select's view of the bus. Chips see nothing else of the board. */
export interface SpiChip {
  select(): void;
  /** The buffers have the same length. `miso` comes filled with 0xff, which is what an undriven line reads. */
  exchange(mosi: Uint8Array, miso: Uint8Array): void;
  /** Program and erase begin here, on the rising edge of chip select. */
  deselect(): void;
  /** A line for traces about the transfer that just ended. */
  describe?(mosi: Uint8Array, miso: Uint8Array): string;
}

/** Everything that passed while chip select was low. */
export interface SpiTransfer {
  readonly bus: number;
  readonly chipSelect: number;
  readonly mosi: Uint8Array;
  readonly miso: Uint8Array;
  readonly summary: string;
}

export const SPI_TRANSFER = defineTopic<SpiTransfer>('spi');

export interface SpiWiring {
  readonly bus: number;
  readonly chipSelect: number;
  readonly hz: number;
}

const NOTHING = new Uint8Array();
/** What the controller sends while it only listens. Never written. */
const FILLER = new Uint8Array(0x10000);
const MAX_KEPT_SCRATCH = 512;
const SUMMARY_BYTES = 8;

/** For a few bytes, a loop is cheaper than the call to `fill`. */
function undriven(line: Uint8Array): Uint8Array {
  if (line.length > SUMMARY_BYTES) return line.fill(0xff);
  for (let at = 0; at < line.length; at++) line[at] = 0xff;
  return line;
}

/** The controller's end of one chip select. Each method is one transfer, from select to deselect. */
export class SpiPort {
  /** By twice their length, and one more for a filler. */
  readonly #scratch: (Uint8Array | undefined)[] = new Array(2 * MAX_KEPT_SCRATCH + 2);

  constructor(
    private readonly chip: SpiChip,
    private readonly wiring: SpiWiring,
    private readonly hardware: Pick<Hardware, 'clock' | 'events'>,
  ) {}

  /** Full duplex: returns a byte for each byte sent. */
  transfer(mosi: Uint8Array): Uint8Array {
    const miso = new Uint8Array(mosi.length);
    this.#frame(NOTHING, mosi, miso);
    return miso;
  }

  /** Sends a command and its data, and ignores what comes back. */
  send(command: Uint8Array, data: Uint8Array = NOTHING): void {
    this.#frame(command, data, this.#ignored(data.length));
  }

  /** Sends a command, then fills `into`. */
  receive(command: Uint8Array, into: Uint8Array): void {
    this.#frame(command, undefined, into);
  }

  #frame(command: Uint8Array, mosi: Uint8Array | undefined, miso: Uint8Array): void {
    const { chip, hardware } = this;
    chip.select();
    if (command.length > 0) chip.exchange(command, undriven(this.#ignored(command.length)));
    if (miso.length > 0) this.#exchangeData(mosi, undriven(miso));
    hardware.clock.skip(((command.length + miso.length) * 8e6) / this.wiring.hz);
    try {
      chip.deselect();
    } finally {
      if (hardware.events.heard(SPI_TRANSFER)) this.#announce(command, mosi ?? new Uint8Array(miso.length), miso);
    }
  }

  #exchangeData(mosi: Uint8Array | undefined, miso: Uint8Array): void {
    if (mosi || miso.length <= MAX_KEPT_SCRATCH) {
      this.chip.exchange(mosi ?? this.#ignored(miso.length, true), miso);
      return;
    }
    for (let done = 0; done < miso.length; done += FILLER.length) {
      const part = miso.subarray(done, done + FILLER.length);
      this.chip.exchange(FILLER.subarray(0, part.length), part);
    }
  }

  /** A reused buffer, since polling and page writes would otherwise spend their time allocating. */
  #ignored(length: number, asFiller = false): Uint8Array {
    if (length > MAX_KEPT_SCRATCH) return new Uint8Array(length);
    const key = 2 * length + (asFiller ? 1 : 0);
    this.#scratch[key] ??= new Uint8Array(length);
    return this.#scratch[key];
  }

  #announce(command: Uint8Array, sent: Uint8Array, received: Uint8Array): void {
    const mosi = Buffer.concat([command, sent]);
    const miso = Buffer.concat([Buffer.alloc(command.length, 0xff), received]);
    const brief = (bytes: Buffer): string =>
      toHex(bytes.subarray(0, SUMMARY_BYTES), ' ') + (bytes.length > SUMMARY_BYTES ? ' ...' : '');
    const summary = this.chip.describe?.(mosi, miso) ?? `${brief(mosi)} -> ${brief(miso)}`;
    this.hardware.events.emit(SPI_TRANSFER, {
      bus: this.wiring.bus,
      chipSelect: this.wiring.chipSelect,
      mosi,
      miso,
      summary,
    });
  }
}
