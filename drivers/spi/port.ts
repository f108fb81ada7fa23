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
/** What a line reads while no chip drives it. */
const UNDRIVEN = 0xff;
/** What the controller sends while it only listens. Never written. */
const FILLER = new Uint8Array(0x10000);
/** Up to this length buffers are reused, since polling and page writes would otherwise spend their time allocating. */
const MAX_REUSED = 512;
/** Up to this length, a loop is cheaper than the call to `fill`. */
const MAX_LOOPED = 8;
const SUMMARY_BYTES = 8;
const MICROS_PER_BYTE_AT_1_HZ = 8e6;

function undriven(line: Uint8Array): Uint8Array {
  if (line.length > MAX_LOOPED) return line.fill(UNDRIVEN);
  for (let at = 0; at < line.length; at++) line[at] = UNDRIVEN;
  return line;
}

/** The buffer of this length in `kept`, which is made when it is first needed. */
function reused(kept: (Uint8Array | undefined)[], length: number): Uint8Array {
  kept[length] ??= new Uint8Array(length);
  return kept[length];
}

function abridged(bytes: Uint8Array): string {
  const start = toHex(bytes.subarray(0, SUMMARY_BYTES), ' ');
  return bytes.length > SUMMARY_BYTES ? `${start} ...` : start;
}

/** The controller's end of one chip select. Each method is one transfer, from select to deselect. */
export class SpiPort {
  /** By length: buffers for answers that nobody reads, and short fillers. */
  readonly #sinks: (Uint8Array | undefined)[] = new Array(MAX_REUSED + 1);
  readonly #fillers: (Uint8Array | undefined)[] = new Array(MAX_REUSED + 1);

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
    this.#frame(command, data, this.#sink(data.length));
  }

  /** Sends a command, then fills `into`. */
  receive(command: Uint8Array, into: Uint8Array): void {
    this.#frame(command, undefined, into);
  }

  /** Without `mosi`, the controller only listens after the command. */
  #frame(command: Uint8Array, mosi: Uint8Array | undefined, miso: Uint8Array): void {
    const { chip, hardware } = this;
    chip.select();
    if (command.length > 0) chip.exchange(command, undriven(this.#sink(command.length)));
    if (miso.length > 0) this.#exchangeData(mosi, undriven(miso));
    hardware.clock.skip(((command.length + miso.length) * MICROS_PER_BYTE_AT_1_HZ) / this.wiring.hz);
    try {
      chip.deselect();
    } finally {
      if (hardware.events.heard(SPI_TRANSFER)) this.#announce(command, mosi ?? new Uint8Array(miso.length), miso);
    }
  }

  #exchangeData(mosi: Uint8Array | undefined, miso: Uint8Array): void {
    if (mosi || miso.length <= MAX_REUSED) {
      this.chip.exchange(mosi ?? reused(this.#fillers, miso.length), miso);
      return;
    }
    for (let done = 0; done < miso.length; done += FILLER.length) {
      const part = miso.subarray(done, done + FILLER.length);
      this.chip.exchange(FILLER.subarray(0, part.length), part);
    }
  }

  #sink(length: number): Uint8Array {
    return length > MAX_REUSED ? new Uint8Array(length) : reused(this.#sinks, length);
  }

  #announce(command: Uint8Array, sent: Uint8Array, received: Uint8Array): void {
    const mosi = Buffer.concat([command, sent]);
    const miso = Buffer.concat([Buffer.alloc(command.length, UNDRIVEN), received]);
    const summary = this.chip.describe?.(mosi, miso) ?? `${abridged(mosi)} -> ${abridged(miso)}`;
    this.hardware.events.emit(SPI_TRANSFER, {
      bus: this.wiring.bus,
      chipSelect: this.wiring.chipSelect,
      mosi,
      miso,
      summary,
    });
  }
}
