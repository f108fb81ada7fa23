import type { Ip, Mac } from '../address.ts';
import { checksum, encodeIp, IP_HEADER, type IpDatagram, IpDecoder } from './ip.ts';

const ETHERNET_HEADER = 14;
const ETHERTYPE = { ip: 0x0800, arp: 0x0806 };
const PROTOCOL = { icmp: 1, udp: 17 };
/** Ethernet and IPv4, and the lengths of their addresses. */
const ARP_PREAMBLE = 0x0001_0800_0604;
const ARP_LENGTH = 28;
const ARP_OPERATION = { request: 1, reply: 2 };
const ICMP_TYPE = { echoReply: 0, unreachable: 3, echoRequest: 8 };
const PORT_UNREACHABLE = 3;
const ICMP_HEADER = 8;
const UDP_HEADER = 8;

export interface Station {
  readonly mac: Mac;
  readonly ip: Ip;
}

export interface Arp {
  readonly kind: 'arp-request' | 'arp-reply';
}

export interface Echo {
  readonly kind: 'echo-request' | 'echo-reply';
  /** The identifier, the sequence number and the data, which a reply repeats. */
  readonly body: Buffer;
}

export interface Udp {
  readonly kind: 'udp';
  readonly sourcePort: number;
  readonly port: number;
  readonly data: Buffer;
}

/** Nothing listens where a datagram from `sourcePort` went. */
export interface Unreachable {
  readonly kind: 'unreachable';
  readonly sourcePort: number;
}

export interface Route {
  readonly from: Station;
  readonly to: Station;
}

export type Outgoing = Arp | Echo | Udp;
export type Packet = Route & (Outgoing | Unreachable);

/** Turns packets into frames and back, for one end of a link. */
export class FrameCodec {
  readonly #ip = new IpDecoder();
  #nextId = 0;

  /** More than one frame if the packet must be fragmented. */
  encode(route: Route, packet: Outgoing): Buffer[] {
    const { from, to } = route;
    if (packet.kind !== 'udp' && !('body' in packet)) return [address(encodeArp(route, packet), route, ETHERTYPE.arp)];
    const [protocol, payload] =
      packet.kind === 'udp' ? [PROTOCOL.udp, encodeUdp(route, packet)] : [PROTOCOL.icmp, encodeEcho(packet)];
    const datagram = { source: from.ip, destination: to.ip, protocol, payload };
    return encodeIp(datagram, this.#nextId++, ETHERNET_HEADER).map((frame) => address(frame, route, ETHERTYPE.ip));
  }

  /** Undefined for whatever is damaged, unfinished or of another protocol. */
  decode(frame: Buffer): Packet | undefined {
    if (frame.length < ETHERNET_HEADER) return undefined;
    const [toMac, fromMac, type] = [frame.readUIntBE(0, 6), frame.readUIntBE(6, 6), frame.readUInt16BE(12)];
    const body = frame.subarray(ETHERNET_HEADER);
    if (type === ETHERTYPE.arp) return decodeArp(body, toMac);
    const datagram = type === ETHERTYPE.ip ? this.#ip.decode(body) : undefined;
    if (!datagram) return undefined;
    const route = { from: { mac: fromMac, ip: datagram.source }, to: { mac: toMac, ip: datagram.destination } };
    if (datagram.protocol === PROTOCOL.udp) return decodeUdp(route, datagram);
    return datagram.protocol === PROTOCOL.icmp ? decodeIcmp(route, datagram) : undefined;
  }
}

function address(frame: Buffer, { from, to }: Route, type: number): Buffer {
  frame.writeUIntBE(to.mac, 0, 6);
  frame.writeUIntBE(from.mac, 6, 6);
  frame.writeUInt16BE(type, 12);
  return frame;
}

function encodeArp({ from, to }: Route, { kind }: Arp): Buffer {
  const frame = Buffer.alloc(ETHERNET_HEADER + ARP_LENGTH);
  const arp = frame.subarray(ETHERNET_HEADER);
  arp.writeUIntBE(ARP_PREAMBLE, 0, 6);
  arp.writeUInt16BE(kind === 'arp-reply' ? ARP_OPERATION.reply : ARP_OPERATION.request, 6);
  arp.writeUIntBE(from.mac, 8, 6);
  arp.writeUInt32BE(from.ip, 14);
  if (kind === 'arp-reply') arp.writeUIntBE(to.mac, 18, 6);
  arp.writeUInt32BE(to.ip, 24);
  return frame;
}

function decodeArp(arp: Buffer, toMac: Mac): Packet | undefined {
  if (arp.length < ARP_LENGTH || arp.readUIntBE(0, 6) !== ARP_PREAMBLE) return undefined;
  const operation = arp.readUInt16BE(6);
  if (operation !== ARP_OPERATION.request && operation !== ARP_OPERATION.reply) return undefined;
  return {
    kind: operation === ARP_OPERATION.reply ? 'arp-reply' : 'arp-request',
    from: { mac: arp.readUIntBE(8, 6), ip: arp.readUInt32BE(14) },
    to: { mac: toMac, ip: arp.readUInt32BE(24) },
  };
}

function encodeEcho({ kind, body }: Echo): Buffer {
  const message = Buffer.concat([Buffer.alloc(4), body]);
  message[0] = kind === 'echo-reply' ? ICMP_TYPE.echoReply : ICMP_TYPE.echoRequest;
  message.writeUInt16BE(checksum(message), 2);
  return message;
}

function decodeIcmp(route: Route, { payload }: IpDatagram): Packet | undefined {
  if (payload.length < ICMP_HEADER || checksum(payload) !== 0) return undefined;
  const type = payload[0];
  if (type === ICMP_TYPE.echoRequest) return { ...route, kind: 'echo-request', body: payload.subarray(4) };
  if (type === ICMP_TYPE.echoReply) return { ...route, kind: 'echo-reply', body: payload.subarray(4) };
  const quoted = payload.subarray(ICMP_HEADER);
  if (type !== ICMP_TYPE.unreachable || payload[1] !== PORT_UNREACHABLE) return undefined;
  if (quoted.length < IP_HEADER + 2 || quoted[9] !== PROTOCOL.udp) return undefined;
  return { ...route, kind: 'unreachable', sourcePort: quoted.readUInt16BE(IP_HEADER) };
}

/** The pseudo-header's words can be summed whole, since the checksum folds its carries. */
function udpChecksum({ from, to }: Route, message: Buffer): number {
  return checksum(message, from.ip + to.ip + PROTOCOL.udp + message.length);
}

function encodeUdp(route: Route, { sourcePort, port, data }: Udp): Buffer {
  const message = Buffer.allocUnsafe(UDP_HEADER + data.length);
  message.writeUInt16BE(sourcePort, 0);
  message.writeUInt16BE(port, 2);
  message.writeUInt16BE(message.length, 4);
  message.writeUInt16BE(0, 6);
  message.set(data, UDP_HEADER);
  message.writeUInt16BE(udpChecksum(route, message) || 0xffff, 6);
  return message;
}

function decodeUdp(route: Route, { payload }: IpDatagram): Packet | undefined {
  const length = payload.length < UDP_HEADER ? 0 : payload.readUInt16BE(4);
  if (length < UDP_HEADER || length > payload.length) return undefined;
  const message = payload.subarray(0, length);
  if (message.readUInt16BE(6) !== 0 && udpChecksum(route, message) !== 0) return undefined;
  const [sourcePort, port] = [message.readUInt16BE(0), message.readUInt16BE(2)];
  return { from: route.from, to: route.to, kind: 'udp', sourcePort, port, data: message.subarray(UDP_HEADER) };
}
