// The programmer's side of flashrom's Serial Flasher Protocol, version 1, for an SPI bus.
// A command is one byte, its little-endian parameters, and sometimes data. The answer begins with ACK or NAK.
// Start at `SerprogSession`, which cuts the stream into commands. serve.ts connects it to a socket and a chip.
import { attempt, BoardError } from '../../../lib/errors.ts';
import { KiB } from '../../../lib/numbers.ts';
import { type Field, u8, u16le, u24le } from '../../../lib/record.ts';

/** The programmer's end of the wires. */
export interface Programmer {
  /** One transfer: sends `command`, then fills `into`. If it fails, the client gets a NAK. */
  transfer(command: Uint8Array, into: Uint8Array): void;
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
/** The length to write counts data only. A transfer also sends an opcode and up to four address bytes. */
const MAX_SENT = MAX_WRITE + 1 + 4;
/** A length of 0 stands for the longest that 24 bits can ask for. */
const ANY_LENGTH = 0;

const COMMAND_MAP_BYTES = 32;

/** By their names in the specification. Those of parallel buses are left out. */
const COMMAND = {
  NOP: 0x00,
  Q_IFACE: 0x01,
  Q_CMDMAP: 0x02,
  Q_PGMNAME: 0x03,
  Q_SERBUF: 0x04,
  Q_BUSTYPE: 0x05,
  Q_OPBUF: 0x07,
  Q_WRNMAXLEN: 0x08,
  O_INIT: 0x0b,
  O_DELAY: 0x0e,
  O_EXEC: 0x0f,
  SYNCNOP: 0x10,
  Q_RDNMAXLEN: 0x11,
  S_BUSTYPE: 0x12,
  O_SPIOP: 0x13,
  S_SPI_FREQ: 0x14,
  S_PIN_STATE: 0x15,
} as const;

/** The parameters of O_SPIOP. */
const SPI_OPERATION = { sendLength: u24le(0), receiveLength: u24le(3) };
const SPI_OPERATION_SIZE = 6;

const accepted = (bytes: Iterable<number> = []): Uint8Array => Uint8Array.of(ACK, ...bytes);
const refused = (): Uint8Array => Uint8Array.of(NAK);

/** A query that is answered with one number. */
function constant(field: Field<number>, value: number): Operation {
  return {
    answer() {
      const bytes = Buffer.alloc(field.size);
      field.write(bytes, value);
      return accepted(bytes);
    },
  };
}

/** A bit for each command byte that is known. */
function commandMap(): Uint8Array {
  const map = new Uint8Array(COMMAND_MAP_BYTES);
  for (const code of Object.values(COMMAND)) map[code >> 3] = (map[code >> 3] ?? 0) | (1 << (code & 7));
  return map;
}

const OPERATIONS: Readonly<Record<number, Operation>> = {
  [COMMAND.NOP]: { answer: () => accepted() },
  [COMMAND.Q_IFACE]: constant(u16le(0), PROTOCOL_VERSION),
  [COMMAND.Q_CMDMAP]: { answer: () => accepted(commandMap()) },
  [COMMAND.Q_PGMNAME]: { answer: () => accepted(Buffer.from(NAME.padEnd(NAME_BYTES, '\0'))) },
  [COMMAND.Q_SERBUF]: constant(u16le(0), ENDLESS_BUFFER),
  [COMMAND.Q_BUSTYPE]: constant(u8(0), BUS_SPI),
  [COMMAND.Q_OPBUF]: constant(u16le(0), ENDLESS_BUFFER),
  [COMMAND.Q_WRNMAXLEN]: constant(u24le(0), MAX_WRITE),
  [COMMAND.O_INIT]: { answer: () => accepted() },
  // Delays are all that the operation buffer could hold, and they take no real time, so none is kept for later.
  [COMMAND.O_DELAY]: {
    parameterBytes: 4,
    answer(programmer, micros) {
      programmer.delay(micros.readUInt32LE());
      return accepted();
    },
  },
  [COMMAND.O_EXEC]: { answer: () => accepted() },
  [COMMAND.SYNCNOP]: { answer: () => Uint8Array.of(NAK, ACK) },
  [COMMAND.Q_RDNMAXLEN]: constant(u24le(0), ANY_LENGTH),
  [COMMAND.S_BUSTYPE]: {
    parameterBytes: 1,
    answer: (_, buses) => (buses.readUInt8() & BUS_SPI ? accepted() : refused()),
  },
  [COMMAND.O_SPIOP]: {
    parameterBytes: SPI_OPERATION_SIZE,
    dataBytes: (parameters) => SPI_OPERATION.sendLength.read(parameters),
    answer(programmer, parameters, data) {
      const reply = new Uint8Array(1 + SPI_OPERATION.receiveLength.read(parameters));
      reply.set([ACK]);
      const failure = attempt(() => programmer.transfer(data, reply.subarray(1)));
      return failure instanceof BoardError ? refused() : reply;
    },
  },
  [COMMAND.S_SPI_FREQ]: { parameterBytes: 4, answer: (_, hz) => (hz.readUInt32LE() ? accepted(hz) : refused()) },
  [COMMAND.S_PIN_STATE]: { parameterBytes: 1, answer: () => accepted() },
};

const UNKNOWN: Operation = { answer: refused };

/** One connection. */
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
      const dataStart = 1 + parameterBytes;
      if (this.#pending.length < dataStart) return;
      const parameters = this.#pending.subarray(1, dataStart);
      const dataLength = dataBytes?.(parameters) ?? 0;
      if (dataLength > MAX_SENT) {
        this.#unwanted = dataStart + dataLength;
        yield refused();
        continue;
      }
      if (this.#pending.length < dataStart + dataLength) return;
      const command = this.#take(dataStart + dataLength);
      yield answer(this.programmer, parameters, command.subarray(dataStart));
    }
  }

  #take(length: number): Buffer {
    const taken = this.#pending.subarray(0, length);
    this.#pending = this.#pending.subarray(length);
    return taken;
  }
}
