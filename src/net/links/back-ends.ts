import { isIPv4 } from 'node:net';
import { type Network, unplugged } from '../../../drivers/eth/link.ts';
import { BoardError } from '../../../lib/errors.ts';
import { TFTP_PORT } from '../packets/tftp.ts';
import { HIGHEST_PORT } from '../packets/udp.ts';
import type { DhcpOffer } from './dhcp-server.ts';
import { openFrameSocket } from './frame-socket.ts';
import { type Endpoint, LOOPBACK } from './socket.ts';
import { udpRelay } from './udp-relay.ts';

/** What the other flags ask of the built-in servers. */
export interface BuiltInWishes {
  readonly servesFiles: boolean;
  readonly offer: DhcpOffer;
}

/** The network that a value of `--net` names, other than the built-in one. */
export async function openBackEnd(text: string, { servesFiles, offer }: BuiltInWishes): Promise<Network> {
  const [, kind, rest] = /^(none$|udp|frames)(?::(.*))?$/s.exec(text) ?? [];
  if (!kind) throw new BoardError(`--net cannot be '${text}': choose built-in, none, udp or frames:LOCAL,PEER`);
  if (servesFiles) throw new BoardError(`--tftp-root needs the built-in TFTP server, which --net ${kind} replaces`);
  if (kind === 'udp') return udpRelay(parseEndpoint(rest ?? String(TFTP_PORT)), offer);
  if (Object.keys(offer).length > 0) {
    throw new BoardError(`--dhcp needs the built-in DHCP server, which --net ${kind} replaces`);
  }
  if (kind === 'none') return unplugged;
  const [local, peer, extra] = rest?.split(',') ?? [];
  if (local === undefined || peer === undefined || extra !== undefined) {
    throw new BoardError(`--net frames takes its own port and its peer's, such as frames:5555,5556, not '${text}'`);
  }
  return openFrameSocket(parseEndpoint(local), parseEndpoint(peer));
}

function parseEndpoint(text: string): Endpoint {
  const [, host = LOOPBACK, digits = '0'] = /^(?:([^:]+):)?(\d{1,5})$/.exec(text) ?? [];
  const address = host === 'localhost' ? LOOPBACK : host;
  const port = Number(digits);
  if (isIPv4(address) && port > 0 && port <= HIGHEST_PORT) return { address, port };
  throw new BoardError(`--net takes a port or an IPv4 address and a port, such as 127.0.0.1:6969, not '${text}'`);
}
