// The messages of ICMP (RFC 792) that the firmware knows: echo, and port unreachable.
import { newRecord, readRecord, u8, u16be } from '../../../lib/record.ts';
import { checksum, IP_HEADER, IP_HEADER_SIZE, PROTOCOL } from './ip.ts';
import type { Echo, Packet, Route } from './packet.ts';
import { UDP_HEADER } from './udp.ts';

const HEADER = { type: u8(0), code: u8(1), checksum: u16be(2) };
const HEADER_SIZE = 4;
/** The header, and four bytes whose meaning depends on the type. */
const SHORTEST_MESSAGE = 8;
const TYPE = { echoReply: 0, unreachable: 3, echoRequest: 8 };
const PORT_UNREACHABLE = 3;

export function encodeEcho({ kind, body }: Echo): Buffer {
  const type = kind === 'echo-reply' ? TYPE.echoReply : TYPE.echoRequest;
  const message = Buffer.concat([newRecord(HEADER, HEADER_SIZE, { type }), body]);
  HEADER.checksum.write(message, checksum(message));
  return message;
}

export function decodeIcmp(route: Route, message: Buffer): Packet | undefined {
  if (message.length < SHORTEST_MESSAGE || checksum(message) !== 0) return undefined;
  const { type, code } = readRecord(HEADER, message);
  const body = message.subarray(HEADER_SIZE);
  if (type === TYPE.echoRequest) return { ...route, kind: 'echo-request', body };
  if (type === TYPE.echoReply) return { ...route, kind: 'echo-reply', body };
  if (type !== TYPE.unreachable || code !== PORT_UNREACHABLE) return undefined;

  // The rest is the start of the datagram that nothing took.
  const quoted = message.subarray(SHORTEST_MESSAGE);
  if (quoted.length < IP_HEADER_SIZE + UDP_HEADER.sourcePort.size) return undefined;
  if (IP_HEADER.protocol.read(quoted) !== PROTOCOL.udp) return undefined;
  return { ...route, kind: 'unreachable', sourcePort: UDP_HEADER.sourcePort.read(quoted, IP_HEADER_SIZE) };
}
