import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import type { Clock } from '../../../drivers/clock.ts';
import { BoardError } from '../../../lib/errors.ts';

export const LOOPBACK = '127.0.0.1';

/** `address` is a dotted IPv4 address, so that nothing is ever looked up. */
export interface Endpoint {
  readonly address: string;
  readonly port: number;
}

const BIND_FAILURES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use',
  EADDRNOTAVAIL: 'that is no address of this machine',
  EACCES: 'permission denied',
};

/** A UDP socket of the host, for a board on a real clock. */
export class DatagramSocket {
  #wake: AbortController | undefined;
  #lastSend: Promise<void> | undefined;

  private constructor(private readonly socket: Socket) {}

  static async open(local: Endpoint, onDatagram: (data: Buffer, from: Endpoint) => void): Promise<DatagramSocket> {
    const socket = createSocket('udp4');
    const opened = new DatagramSocket(socket);
    // To the board, a datagram that the host cannot carry is a lost packet.
    socket.on('error', () => undefined);
    socket.on('message', (data, from) => {
      onDatagram(data, from);
      opened.#wake?.abort();
    });
    await once(socket.bind(local), 'listening').catch(({ code = '', message }: NodeJS.ErrnoException) => {
      socket.close();
      throw new BoardError(`cannot listen on ${local.address}:${local.port}: ${BIND_FAILURES[code] ?? message}`, 'EIO');
    });
    return opened;
  }

  send(data: Buffer, { address, port }: Endpoint): void {
    // The host refuses to send to port 0.
    if (port === 0) return;
    this.#lastSend = new Promise((sent) => this.socket.send(data, port, address, () => sent()));
  }

  /** Until the next datagram, or for `micros`. */
  wait(clock: Clock, micros: number): Promise<void> {
    this.#wake = new AbortController();
    return clock.sleep(micros, this.#wake.signal);
  }

  async flush(): Promise<void> {
    await this.#lastSend;
  }

  async close(): Promise<void> {
    await this.flush();
    await once(this.socket.close(), 'close');
  }
}
