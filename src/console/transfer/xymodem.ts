// Receives a file over the console, by XMODEM (with a checksum or a CRC, and 1K blocks) or by YMODEM.
// It follows Chuck Forsberg's XMODEM/YMODEM Protocol Reference. Start at `Receiver`: blocks.ts reads one block,
// and line.ts makes a plain wire of the console.
import type { Clock } from '../../../drivers/clock.ts';
import { type ByteString, toByteString } from '../../../lib/bytes.ts';
import { BoardError, type ErrorCode } from '../../../lib/errors.ts';
import { type Arrival, BlockReader, CONTROL } from './blocks.ts';
import type { Line } from './line.ts';

export type Protocol = 'xmodem' | 'ymodem';

export interface Download {
  readonly protocol: Protocol;
  /** How long to wait for the sender to start. */
  readonly patienceMicros: number;
  /** Takes the file's bytes, in order. What it throws cancels the transfer. */
  store(offset: number, data: Uint8Array): void;
}

export interface ReceivedFile {
  readonly size: number;
  readonly name: ByteString | undefined;
  /** Whether a block inside a file of unknown size ended like the padding of the last. */
  readonly falsePadding: boolean;
}

type Good = Extract<Arrival, { kind: 'block' | 'end' }>;

const MAX_RETRIES = 10;
/** After so many invitations to use a CRC, every other one is for a sender that knows only checksums. */
const CRC_INVITATIONS = 10;
const PADDING = 0x1a;
/** Fewer padding bytes than this count as data, as in U-Boot. */
const MIN_PADDING = 3;
const BACKSPACE = 0x08;
/** The backspaces rub the cancels out again if a shell gets them. */
const CANCEL = [CONTROL.CAN, BACKSPACE].flatMap((byte) => [byte, byte, byte, byte]);

/** The sender gave up, so it need not be told to. */
class Cancelled extends BoardError {
  constructor(code: ErrorCode) {
    super('Cancelled', code);
  }
}

function lengthWithoutPadding(data: Uint8Array): number {
  const length = data.findLastIndex((byte) => byte !== PADDING) + 1;
  return data.length - length < MIN_PADDING ? data.length : length;
}

/** Receives one file. A failure is a `BoardError` with U-Boot's word for it. */
export class Receiver {
  readonly #blocks: BlockReader;
  #invitations = 0;

  constructor(
    private readonly line: Line,
    private readonly clock: Clock,
    private readonly download: Download,
  ) {
    this.#blocks = new BlockReader(line);
  }

  async receive(): Promise<ReceivedFile> {
    try {
      if (this.download.protocol === 'xmodem') return { name: undefined, ...(await this.#contents(undefined)) };
      const { name, size } = await this.#header();
      const contents = await this.#contents(size);
      await this.#closeBatch();
      return { name, ...contents };
    } catch (thrown) {
      if (thrown instanceof BoardError && !(thrown instanceof Cancelled)) this.line.send(...CANCEL);
      throw thrown;
    }
  }

  /** Block 0 of YMODEM: a name, a NUL, and perhaps a size in decimal. */
  async #header(): Promise<{ name: ByteString; size: number | undefined }> {
    const arrival = await this.#await(0, { first: true });
    this.line.send(CONTROL.ACK);
    const [name = '', details = ''] = arrival.kind === 'block' ? toByteString(arrival.data).split('\0') : [];
    if (name === '') throw new Cancelled('ENODATA');
    return { name, size: Number.parseInt(/^\d*/.exec(details)?.[0] ?? '', 10) || undefined };
  }

  async #contents(declared: number | undefined): Promise<Omit<ReceivedFile, 'name'>> {
    let size = 0;
    let falsePadding = false;
    for (let count = 1, offset = 0; ; count++) {
      const arrival = await this.#await(count & 0xff, { first: count === 1 });
      if (arrival.kind === 'end') break;
      const { data } = arrival;
      // What looked like padding in the block before was data, since another block follows it.
      if (declared === undefined && size < offset) {
        falsePadding = true;
        this.download.store(size, new Uint8Array(offset - size).fill(PADDING));
      }
      const length = declared === undefined ? lengthWithoutPadding(data) : Math.max(0, declared - offset);
      const wanted = data.subarray(0, length);
      this.download.store(offset, wanted);
      size = Math.min(offset + wanted.length, declared ?? Number.POSITIVE_INFINITY);
      offset += data.length;
      this.line.send(CONTROL.ACK);
    }
    this.line.send(CONTROL.ACK);
    return { size, falsePadding };
  }

  /** A header without a name ends a batch. The file is whole by now, so nothing that happens here can fail it. */
  async #closeBatch(): Promise<void> {
    for (let tries = 0; tries < MAX_RETRIES; tries++) {
      this.#invite();
      const arrival = await this.#blocks.next();
      if (arrival.kind === 'cancel') return;
      if (arrival.kind === 'end') this.line.send(CONTROL.ACK);
      if (arrival.kind === 'block') {
        const namesAnotherFile = !toByteString(arrival.data).startsWith('\0');
        if (namesAnotherFile) this.line.send(...CANCEL);
        else this.line.send(CONTROL.ACK);
        return;
      }
    }
  }

  /** The block with this number, or the end of the file. A `first` block comes only when it is invited. */
  async #await(number: number, { first }: { first: boolean }): Promise<Good> {
    const deadline = this.clock.micros() + this.download.patienceMicros;
    let retries = 0;
    for (;;) {
      if (first) this.#invite();
      const arrival = await this.#blocks.next();
      if (arrival.kind === 'cancel') throw new Cancelled('EIO');
      if (arrival.kind === 'end' || (arrival.kind === 'block' && arrival.number === number)) return arrival;
      if (arrival.kind === 'block') {
        // The sender missed the last acknowledgement. Any other number means that a block is lost for good.
        if (arrival.number !== ((number - 1) & 0xff)) throw new BoardError('Block sequence error', 'EIO');
        this.line.send(CONTROL.ACK);
        continue;
      }
      const hasBegun = this.#blocks.check !== undefined;
      if (hasBegun) retries++;
      const exhausted = hasBegun ? retries > MAX_RETRIES : this.clock.micros() >= deadline;
      if (exhausted || this.line.ended) throw new BoardError(arrival.reason, 'EIO');
      if (!first) this.line.send(CONTROL.NAK);
    }
  }

  #invite(): void {
    const count = this.#invitations++;
    const check = this.#blocks.check ?? (count >= CRC_INVITATIONS && count % 2 === 0 ? 'checksum' : 'crc');
    this.line.send(check === 'crc' ? CONTROL.WANT_CRC : CONTROL.NAK);
  }
}
