import type { Hardware } from '../../../drivers/model/driver.ts';
import { attempt, BoardError, type ErrorCode } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import type { Udp } from '../packets/packet.ts';
import {
  BLOCK_NUMBERS,
  DEFAULT_BLOCK_SIZE,
  decodeTftp,
  encodeTftp,
  numericOption,
  SMALLEST_BLOCK_SIZE,
  TFTP_ERROR,
  TFTP_PORT,
  type TftpMessage,
  type TftpRequest,
} from '../packets/tftp.ts';
import { HIGHEST_PORT } from '../packets/udp.ts';
import type { Reply } from './lan.ts';
import type { ServedFile, TftpRoot } from './tftp-root.ts';

const LARGEST_BLOCK_SIZE = 65_464;
/** Below the board's shortest timeout, so that the server mends most losses before the board counts one. */
const RESEND_MICROS = 500_000;
const MAX_RESENDS = 120;
const FIRST_TRANSFER_PORT = 50_000;
const TRANSFER_PORTS = HIGHEST_PORT + 1 - FIRST_TRANSFER_PORT;

const NOT_FOUND = { code: TFTP_ERROR.notFound, text: 'File not found' };
const DENIED = { code: TFTP_ERROR.denied, text: 'Access violation' };
/** What the board is told for each cause. Any other is `DENIED`. */
const WIRE_ERRORS: Partial<Record<ErrorCode, { code: number; text: string }>> = {
  ENOENT: NOT_FOUND,
  ENOTDIR: NOT_FOUND,
  EISDIR: NOT_FOUND,
  ENOSPC: { code: TFTP_ERROR.full, text: 'Disk full' },
};

/** One file on its way. `next` gives the answer to a message of the board, if that moves the transfer on. */
interface Transfer {
  readonly first: TftpMessage;
  next(message: TftpMessage): TftpMessage | undefined;
  close?(): void;
}

interface Session {
  readonly port: number;
  readonly boardPort: number;
  readonly request: Buffer;
  readonly reply: Reply;
  transfer?: Transfer;
  lastSent?: Buffer;
  resendTime: number;
  resends: number;
}

/** Serves one transfer at a time, with the `blksize` and `tsize` options. */
export class TftpServer {
  #session: Session | undefined;
  #sessions = 0;

  constructor(
    private readonly hardware: Hardware,
    private readonly root: TftpRoot,
  ) {}

  /** When `resend` is due. */
  get resendTime(): number {
    const session = this.#session;
    return session && session.resends < MAX_RESENDS ? session.resendTime : Number.POSITIVE_INFINITY;
  }

  receive({ sourcePort, port, data }: Udp, reply: Reply): void {
    const message = decodeTftp(data);
    const session = this.#session?.boardPort === sourcePort ? this.#session : undefined;
    if (port === TFTP_PORT && (message?.kind === 'read' || message?.kind === 'write')) {
      const isRepeat = session?.request.equals(data);
      if (isRepeat) this.resend();
      else this.#begin(message, { boardPort: sourcePort, request: data, reply });
    } else if (message?.kind === 'error' && port === session?.port) {
      this.close();
    } else if (message && port === session?.port) {
      this.#answer(session, () => session.transfer?.next(message));
    }
  }

  resend(): void {
    const session = this.#session;
    if (!session?.lastSent) return;
    session.resends++;
    session.resendTime = this.hardware.clock.micros() + RESEND_MICROS;
    session.reply(session.port, session.lastSent);
  }

  close(): void {
    this.#session?.transfer?.close?.();
    this.#session = undefined;
  }

  #begin(request: TftpRequest, board: Pick<Session, 'boardPort' | 'request' | 'reply'>): void {
    this.close();
    const port = FIRST_TRANSFER_PORT + (this.#sessions++ % TRANSFER_PORTS);
    const session: Session = { ...board, port, resendTime: 0, resends: 0 };
    this.#session = session;
    this.#answer(session, () => {
      const { kind, path } = request;
      session.transfer =
        kind === 'read' ? download(request, this.root.open(path)) : upload(request, this.root.create(path));
      return session.transfer.first;
    });
  }

  #answer(session: Session, decide: () => TftpMessage | undefined): void {
    const outcome = attempt(decide);
    if (!outcome) return;
    session.lastSent = encodeTftp(outcome instanceof BoardError ? this.#errorMessage(outcome) : outcome);
    session.resends = 0;
    this.resend();
  }

  #errorMessage({ code, message }: BoardError): TftpMessage {
    const error = WIRE_ERRORS[code] ?? DENIED;
    // Boot scripts probe for files, so a missing one is no trap.
    if (error !== NOT_FOUND) {
      const fix = 'the TFTP server reaches only the files below --tftp-root, and follows no link out of it';
      this.hardware.events.emit(WARNING, { rule: 'tftp-refused', message, fix });
    }
    return { kind: 'error', ...error };
  }
}

interface Agreement {
  readonly blockSize: number;
  /** The message that confirms the options, if the board asked for any. */
  readonly confirmation: TftpMessage | undefined;
}

function negotiate({ options }: TftpRequest, size: number | undefined): Agreement {
  const wanted = numericOption(options, 'blksize') ?? 0;
  const blockSize = wanted < SMALLEST_BLOCK_SIZE ? DEFAULT_BLOCK_SIZE : Math.min(wanted, LARGEST_BLOCK_SIZE);
  const agreed = new Map<string, string>();
  if (wanted >= SMALLEST_BLOCK_SIZE) agreed.set('blksize', String(blockSize));
  if (options.has('tsize') && size !== undefined) agreed.set('tsize', String(size));
  const confirmation: TftpMessage | undefined = agreed.size ? { kind: 'options', options: agreed } : undefined;
  return { blockSize, confirmation };
}

function download(request: TftpRequest, file: ServedFile): Transfer {
  const { blockSize, confirmation } = negotiate(request, file.size);
  let sent = 0;
  let ended = false;
  const nextBlock = (): TftpMessage => {
    const data = file.read(sent * blockSize, blockSize);
    ended = data.length < blockSize;
    sent++;
    return { kind: 'data', block: sent % BLOCK_NUMBERS, data };
  };
  return {
    first: confirmation ?? nextBlock(),
    next(message) {
      if (ended || message.kind !== 'ack' || message.block !== sent % BLOCK_NUMBERS) return undefined;
      return nextBlock();
    },
    close: () => file.close(),
  };
}

function upload(request: TftpRequest, store: (bytes: Uint8Array) => void): Transfer {
  const { blockSize, confirmation } = negotiate(request, numericOption(request.options, 'tsize'));
  const blocks: Uint8Array[] = [];
  return {
    first: confirmation ?? { kind: 'ack', block: 0 },
    next(message) {
      if (message.kind !== 'data' || message.block !== (blocks.length + 1) % BLOCK_NUMBERS) return undefined;
      blocks.push(message.data);
      if (message.data.length < blockSize) store(Buffer.concat(blocks));
      return { kind: 'ack', block: message.block };
    },
  };
}
