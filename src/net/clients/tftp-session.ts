import type { ByteString } from '../../../lib/bytes.ts';
import type { Firmware } from '../../shell/firmware.ts';
import type { Packet, Station } from '../packets/packet.ts';
import {
  DEFAULT_BLOCK_SIZE,
  decodeTftp,
  encodeTftp,
  numericOption,
  SMALLEST_BLOCK_SIZE,
  TFTP_ERROR,
  TFTP_PORT,
  type TftpMessage,
  type TftpOptions,
  type TftpRequest,
} from '../packets/tftp.ts';
import { HIGHEST_PORT } from '../packets/udp.ts';
import { signedSetting } from '../settings.ts';
import type { Stack } from '../stack.ts';

/** The most that one Ethernet frame holds. */
const FRAME_BLOCK_SIZE = 1468;
/** The most that U-Boot joins from fragments. */
const LARGEST_BLOCK_SIZE = 16_352;
const SHORTEST_TIMEOUT_MILLIS = 1000;
const DEFAULT_TIMEOUT_MILLIS = 5000;
const DEFAULT_MAX_TIMEOUTS = 10;

export interface TftpSettings {
  readonly blockSize: number;
  readonly timeoutMillis: number;
  /** In a row. */
  readonly maxTimeouts: number;
}

/** Reads the variables, and says so when one is out of range. */
export function readTftpSettings(firmware: Firmware, kind: TftpRequest['kind']): TftpSettings {
  const { console } = firmware;
  const timeout = signedSetting(firmware, 'tftptimeout', DEFAULT_TIMEOUT_MILLIS);
  if (timeout < SHORTEST_TIMEOUT_MILLIS) {
    console.println(`TFTP timeout (${timeout} ms) too low, set min = ${SHORTEST_TIMEOUT_MILLIS} ms`);
  }
  const maxTimeouts = signedSetting(firmware, 'tftptimeoutcountmax', DEFAULT_MAX_TIMEOUTS);
  if (maxTimeouts < 0) console.println(`TFTP timeout count max (${maxTimeouts} ms) negative, set to 0`);
  const blockSize = signedSetting(firmware, 'tftpblocksize', FRAME_BLOCK_SIZE);
  const cap = kind === 'read' ? LARGEST_BLOCK_SIZE : FRAME_BLOCK_SIZE;
  if (blockSize > cap) console.println(`Capping tftp block size option to ${cap} (was ${blockSize})`);
  return {
    blockSize: Math.min(blockSize, cap),
    timeoutMillis: Math.max(timeout, SHORTEST_TIMEOUT_MILLIS),
    maxTimeouts: Math.max(maxTimeouts, 0),
  };
}

/** The client's side of one transfer: its ports, its options, and its retries. */
export class TftpSession {
  blockSize = DEFAULT_BLOCK_SIZE;
  readonly #ownPort: number;
  readonly #timeoutSeconds: number;
  #serverPort: number;
  /** The server answers from a port of its choice, and only that one counts from then on. */
  #answered = false;

  constructor(
    private readonly stack: Stack,
    private readonly server: Station,
    private readonly settings: TftpSettings,
  ) {
    const port = (name: string): number => signedSetting(stack.firmware, name, 0) & HIGHEST_PORT;
    this.#ownPort = port('tftpsrcp') || stack.randomPort();
    this.#serverPort = port('tftpdstp') || TFTP_PORT;
    this.#timeoutSeconds = Math.floor(settings.timeoutMillis / 1000);
  }

  /** `size` is that of the file to write, or 0 to ask for the size of the file to read. */
  request(kind: TftpRequest['kind'], path: ByteString, size: number): TftpRequest {
    const options = new Map([
      ['timeout', String(this.#timeoutSeconds)],
      ['tsize', String(size)],
      ['blksize', String(this.settings.blockSize)],
    ]);
    return { kind, path, options };
  }

  /** Takes what the server agreed to, or refuses what was not asked for. */
  agree(options: TftpOptions): void {
    const blockSize = numericOption(options, 'blksize') ?? DEFAULT_BLOCK_SIZE;
    const timeout = numericOption(options, 'timeout') ?? this.#timeoutSeconds;
    if (blockSize < SMALLEST_BLOCK_SIZE || (options.has('blksize') && blockSize > this.settings.blockSize)) {
      this.refuse(TFTP_ERROR.badOption, 'Option Negotiation Failed', `Invalid blk size(=${blockSize})`);
    }
    if (timeout !== this.#timeoutSeconds) {
      this.refuse(TFTP_ERROR.badOption, 'Option Negotiation Failed', `Invalid timeout val(=${timeout} s)`);
    }
    this.blockSize = blockSize;
  }

  /** Ends the transfer with `text` for the server and `message` for the console. */
  refuse(code: number, text: string, message: string): never {
    this.send({ kind: 'error', code, text });
    return this.stack.giveUp('final', message);
  }

  send(message: TftpMessage): void {
    const data = encodeTftp(message);
    this.stack.send(this.server, { kind: 'udp', sourcePort: this.#ownPort, port: this.#serverPort, data });
  }

  /** Sends `message`, and again after each timeout, until an answer comes that `isNext`. */
  async exchange(message: TftpMessage, isNext: (answer: TftpMessage) => boolean): Promise<TftpMessage> {
    const { stack, settings } = this;
    for (let timeouts = 0; ; timeouts++) {
      this.send(message);
      const deadline = stack.after(settings.timeoutMillis * 1000);
      const answer = await stack.expect(deadline, (packet) => this.#accept(packet, isNext));
      if (answer) return answer;
      if (timeouts >= settings.maxTimeouts) stack.giveUp('restart', '\nRetry count exceeded; starting again');
      stack.firmware.console.print('T ');
    }
  }

  #accept(packet: Packet, isNext: (answer: TftpMessage) => boolean): TftpMessage | undefined {
    if (packet.kind === 'unreachable' && packet.sourcePort === this.#ownPort) {
      this.stack.giveUp('restart', '\nTFTP server died; starting again');
    }
    if (packet.kind !== 'udp' || packet.port !== this.#ownPort) return undefined;
    if (this.#answered && packet.sourcePort !== this.#serverPort) return undefined;
    const answer = decodeTftp(packet.data);
    if (answer?.kind === 'error') {
      const message = `\nTFTP error: '${answer.text}' (${answer.code})`;
      const isFinal = answer.code === TFTP_ERROR.notFound || answer.code === TFTP_ERROR.denied;
      if (isFinal) this.stack.giveUp('final', `${message}\nNot retrying...`);
      this.stack.giveUp('restart', `${message}\nStarting again\n`);
    }
    if (!answer || !isNext(answer)) return undefined;
    this.#answered = true;
    this.#serverPort = packet.sourcePort;
    return answer;
  }
}
