// UDP (RFC 768).
import { u16be } from '../../../lib/record.ts';
import { checksum, PROTOCOL } from './ip.ts';
import type { Packet, Route, Udp } from './packet.ts';

export const UDP_HEADER = { sourcePort: u16be(0), destinationPort: u16be(2), length: u16be(4), checksum: u16be(6) };
const HEADER_SIZE = 8;
/** A sender that computes no checksum sends this. One whose checksum is 0 sends all ones. */
const NO_CHECKSUM = 0;
const ALL_ONES = 0xffff;

export const HIGHEST_PORT = 0xffff;

export function encodeUdp(route: Route, { sourcePort, port, data }: Udp): Buffer {
  const message = Buffer.allocUnsafe(HEADER_SIZE + data.length);
  UDP_HEADER.sourcePort.write(message, sourcePort);
  UDP_HEADER.destinationPort.write(message, port);
  UDP_HEADER.length.write(message, message.length);
  UDP_HEADER.checksum.write(message, NO_CHECKSUM);
  message.set(data, HEADER_SIZE);
  UDP_HEADER.checksum.write(message, udpChecksum(route, message) || ALL_ONES);
  return message;
}

export function decodeUdp(route: Route, payload: Buffer): Packet | undefined {
  if (payload.length < HEADER_SIZE) return undefined;
  const length = UDP_HEADER.length.read(payload);
  if (length < HEADER_SIZE || length > payload.length) return undefined;
  const message = length === payload.length ? payload : payload.subarray(0, length);
  if (UDP_HEADER.checksum.read(message) !== NO_CHECKSUM && udpChecksum(route, message) !== 0) return undefined;
  return {
    from: route.from,
    to: route.to,
    kind: 'udp',
    sourcePort: UDP_HEADER.sourcePort.read(message),
    port: UDP_HEADER.destinationPort.read(message),
    data: message.subarray(HEADER_SIZE),
  };
}

/** The pseudo-header's words can be summed whole, since the checksum folds its carries. */
function udpChecksum({ from, to }: Route, message: Buffer): number {
  return checksum(message, from.ip + to.ip + PROTOCOL.udp + message.length);
}
