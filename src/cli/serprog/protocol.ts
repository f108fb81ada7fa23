import { KiB } from '../../../lib/numbers.ts';

/** The programmer's end of the wires. */
export interface Programmer {
  /** One transfer: sends `command`, then fills `into`. False if it failed. */
  transfer(command: Uint8Array, into: Uint8Array): boolean;
  delay(micros: number): void;
}

interface Operation {
  readonly parameterBytes?: number;
  /** How many bytes follow the parameters. */
  dataBytes?(parameters: Buffer): number;
  answer(programmer: Programmer, parameters: Buffer, data: Buffer): Uint8Array;
}

const ACK = 0x06;
const NAK = 0x15;
const PROTOCOL_VERSION = 1;
const BUS_SPI = 0x08;
const NAME = 'sandboard';
const NAME_BYTES = 16;
/** What the protocol asks of a link that has flow control. */
const ENDLESS_BUFFER = 0xffff;
const MAX_WRITE = 64 * KiB;
/** The length to write counts data only, without the opcode and the address. */
const MAX_SENT = MAX_WRITE + 5;
/** A length of 0 stands for the longest that 24 bits can ask for. */
const ANY_LENGTH = 0;

const accepted = (bytes: Iterable<number> = []): Uint8Array => Uint8Array.of(ACK, ...bytes);
const refused = (): Uint8Array => Uint8Array.of(NAK);

function constant(value: number, width: number): Operation {
  return { answer: () => accepted(Array.from({ length: width }, (_, index) => value >> (8 * index))) };
}

function commandMap(): Uint8Array {
  const map = new Uint8Array(32);
  for (const code of Object.keys(OPERATIONS).map(Number)) map[code >> 3] = (map[code >> 3] ?? 0) | (1 << (code & 7));
  return map;
}

/** By command byte, each under its name in the specification. Those of parallel buses are left out. */
const OPERATIONS: Readonly<Record<number, Operation>> = {
  /* NOP */ 0: { answer: () => accepted() },
  /* Q_IFACE */ 1: constant(PROTOCOL_VERSION, 2),
  /* Q_CMDMAP */ 2: { answer: () => accepted(commandMap()) },
  /* Q_PGMNAME */ 3: { answer: () => accepted(Buffer.from(NAME.padEnd(NAME_BYTES, '\0'))) },
  /* Q_SERBUF */ 4: constant(ENDLESS_BUFFER, 2),
  /* Q_BUSTYPE */ 5: constant(BUS_SPI, 1),
  /* Q_OPBUF */ 7: constant(ENDLESS_BUFFER, 2),
  /* Q_WRNMAXLEN */ 8: constant(MAX_WRITE, 3),
  /* O_INIT */ 11: { answer: () => accepted() },
  // Delays are all that the operation buffer could hold, and they take no real time, so none is kept for later.
  /* O_DELAY */ 14: {
    parameterBytes: 4,
    answer(programmer, parameters) {
      programmer.delay(parameters.readUInt32LE());
      return accepted();
    },
  },
  /* O_EXEC */ 15: { answer: () => accepted() },
  /* SYNCNOP */ 16: { answer: () => Uint8Array.of(NAK, ACK) },
  /* Q_RDNMAXLEN */ 17: constant(ANY_LENGTH, 3),
  /* S_BUSTYPE */ 18: { parameterBytes: 1, answer: (_, [buses = 0]) => (buses & BUS_SPI ? accepted() : refused()) },
  /* O_SPIOP */ 19: {
    parameterBytes: 6,
    dataBytes: (parameters) => parameters.readUIntLE(0, 3),
    answer(programmer, parameters, data) {
      const reply = new Uint8Array(1 + parameters.readUIntLE(3, 3));
      reply[0] = ACK;
      return programmer.transfer(data, reply.subarray(1)) ? reply : refused();
    },
  },
  /* S_SPI_FREQ */ 20: { parameterBytes: 4, answer: (_, hz) => (hz.readUInt32LE() ? accepted(hz) : refused()) },
  /* S_PIN_STATE */ 21: { parameterBytes: 1, answer: () => accepted() },
};

const UNKNOWN: Operation = { answer: refused };

/** One connection's side of flashrom's Serial Flasher Protocol, version 1. */
export class SerprogSession {
  #pending: Buffer = Buffer.alloc(0);
  /** What is still to come of a transfer that was refused for its length. It must not be taken for commands. */
  #unwanted = 0;

  constructor(private readonly programmer: Programmer) {}

  /** The answer to each command that `bytes` completes. A command runs only when its answer is asked for. */
  *receive(bytes: Buffer): Generator<Uint8Array> {
    this.#pending = Buffer.concat([this.#pending, bytes]);
    for (;;) {
      this.#unwanted -= this.#take(this.#unwanted).length;
      const [code] = this.#pending;
      if (code === undefined) return;
      const { parameterBytes = 0, dataBytes, answer } = OPERATIONS[code] ?? UNKNOWN;
      const parameters = this.#pending.subarray(1, 1 + parameterBytes);
      if (parameters.length < parameterBytes) return;
      const length = 1 + parameterBytes + (dataBytes?.(parameters) ?? 0);
      if (length > 1 + parameterBytes + MAX_SENT) {
        this.#unwanted = length;
        yield refused();
      } else if (this.#pending.length < length) return;
      else yield answer(this.programmer, parameters, this.#take(length).subarray(1 + parameterBytes));
    }
  }

  #take(length: number): Buffer {
    const taken = this.#pending.subarray(0, length);
    this.#pending = this.#pending.subarray(length);
    return taken;
  }
}
