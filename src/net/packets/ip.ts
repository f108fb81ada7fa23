// IPv4 (RFC 791), with fragments.
import { u8, u16be, u32be } from '../../../lib/record.ts';
import type { Ip } from '../address.ts';

export const IP_HEADER = {
  /** The version in the upper four bits, and the header's length in words in the lower four. */
  versionAndLength: u8(0),
  typeOfService: u8(1),
  totalLength: u16be(2),
  identification: u16be(4),
  flagsAndOffset: u16be(6),
  timeToLive: u8(8),
  protocol: u8(9),
  checksum: u16be(10),
  source: u32be(12),
  destination: u32be(16),
};
/** Without options. */
export const IP_HEADER_SIZE = 20;
export const PROTOCOL = { icmp: 1, udp: 17 };

const VERSION = 4;
const WORD_SIZE = 4;
const DONT_FRAGMENT = 0x4000;
const MORE_FRAGMENTS = 0x2000;
const OFFSET_MASK = 0x1fff;
const FRAGMENT_UNIT = 8;
const TIME_TO_LIVE = 255;
const MTU = 1500;
const LARGEST_FRAGMENT = MTU - IP_HEADER_SIZE;
const LARGEST_PAYLOAD = 0xffff - IP_HEADER_SIZE;

export interface IpDatagram {
  readonly source: Ip;
  readonly destination: Ip;
  readonly protocol: number;
  readonly payload: Buffer;
}

/** The Internet checksum of RFC 1071. It is 0 over bytes that hold their own. */
export function checksum(bytes: Buffer, initial = 0): number {
  let sum = initial;
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { length } = bytes;
  let at = 0;
  // Two words at a time give the same sum once the carries are folded, and a load spends much of its time here.
  for (; at + 4 <= length; at += 4) sum += words.getUint32(at);
  for (; at < length; at++) sum += words.getUint8(at) << (at % 2 === 0 ? 8 : 0);
  return complementOf(sum);
}

/** The same for a header inside a packet. For so few bytes, a view of them would cost more than the sum. */
function headerChecksum(packet: Buffer, start: number, length: number): number {
  let sum = 0;
  for (let at = start; at < start + length; at += 2) sum += packet.readUInt16BE(at);
  return complementOf(sum);
}

function complementOf(sum: number): number {
  let folded = sum;
  while (folded > 0xffff) {
    const carries = Math.floor(folded / 0x10000);
    folded = carries + (folded & 0xffff);
  }
  return folded ^ 0xffff;
}

/** The packets that carry a datagram over Ethernet, each after `headroom` bytes for the caller to fill. */
export function encodeIp(datagram: IpDatagram, id: number, headroom: number): Buffer[] {
  const { source, destination, protocol, payload } = datagram;
  const isWhole = payload.length <= LARGEST_FRAGMENT;
  const packets: Buffer[] = [];
  for (let offset = 0; offset < payload.length; offset += LARGEST_FRAGMENT) {
    const piece = isWhole ? payload : payload.subarray(offset, offset + LARGEST_FRAGMENT);
    const more = offset + piece.length < payload.length ? MORE_FRAGMENTS : 0;
    const packet = Buffer.allocUnsafe(headroom + IP_HEADER_SIZE + piece.length);
    const flagsAndOffset = isWhole ? DONT_FRAGMENT : more | (offset / FRAGMENT_UNIT);
    // Field by field, since `writeRecord` is too slow for every frame of a load.
    IP_HEADER.versionAndLength.write(packet, (VERSION << 4) | (IP_HEADER_SIZE / WORD_SIZE), headroom);
    IP_HEADER.typeOfService.write(packet, 0, headroom);
    IP_HEADER.totalLength.write(packet, IP_HEADER_SIZE + piece.length, headroom);
    IP_HEADER.identification.write(packet, id & 0xffff, headroom);
    IP_HEADER.flagsAndOffset.write(packet, flagsAndOffset, headroom);
    IP_HEADER.timeToLive.write(packet, TIME_TO_LIVE, headroom);
    IP_HEADER.protocol.write(packet, protocol, headroom);
    IP_HEADER.checksum.write(packet, 0, headroom);
    IP_HEADER.source.write(packet, source, headroom);
    IP_HEADER.destination.write(packet, destination, headroom);
    IP_HEADER.checksum.write(packet, headerChecksum(packet, headroom, IP_HEADER_SIZE), headroom);
    packet.set(piece, headroom + IP_HEADER_SIZE);
    packets.push(packet);
  }
  return packets;
}

interface Unfinished {
  readonly key: string;
  readonly bytes: Buffer;
  /** Which units of the payload have come. */
  readonly units: Set<number>;
  length?: number;
}

/** Checks packets and joins fragments. Like U-Boot it joins one datagram at a time, which bounds its memory. */
export class IpDecoder {
  #partial: Unfinished | undefined;

  /** Undefined for a damaged packet, and for a fragment that does not complete its datagram. */
  decode(packet: Buffer): IpDatagram | undefined {
    if (packet.length < IP_HEADER_SIZE) return undefined;
    const versionAndLength = IP_HEADER.versionAndLength.read(packet);
    if (versionAndLength >> 4 !== VERSION) return undefined;
    const headerLength = (versionAndLength & 0x0f) * WORD_SIZE;
    const length = IP_HEADER.totalLength.read(packet);
    if (headerLength < IP_HEADER_SIZE || length < headerLength || length > packet.length) return undefined;
    if (headerChecksum(packet, 0, headerLength) !== 0) return undefined;

    const protocol = IP_HEADER.protocol.read(packet);
    const source = IP_HEADER.source.read(packet);
    const destination = IP_HEADER.destination.read(packet);
    const piece = packet.subarray(headerLength, length);
    const fragment = IP_HEADER.flagsAndOffset.read(packet) & (MORE_FRAGMENTS | OFFSET_MASK);
    if (fragment === 0) return { source, destination, protocol, payload: piece };
    const key = `${source} ${protocol} ${IP_HEADER.identification.read(packet)}`;
    const payload = this.#join(key, fragment, piece);
    return payload && { source, destination, protocol, payload };
  }

  #join(key: string, fragment: number, piece: Buffer): Buffer | undefined {
    const offset = (fragment & OFFSET_MASK) * FRAGMENT_UNIT;
    const end = offset + piece.length;
    const isLast = !(fragment & MORE_FRAGMENTS);
    if (end > LARGEST_PAYLOAD || (!isLast && piece.length % FRAGMENT_UNIT !== 0)) return undefined;
    if (this.#partial?.key !== key) this.#partial = { key, bytes: Buffer.alloc(LARGEST_PAYLOAD), units: new Set() };
    const partial = this.#partial;
    partial.bytes.set(piece, offset);
    for (let at = offset; at < end; at += FRAGMENT_UNIT) partial.units.add(at);
    if (isLast) partial.length = end;
    if (partial.length === undefined) return undefined;
    for (let at = 0; at < partial.length; at += FRAGMENT_UNIT) {
      if (!partial.units.has(at)) return undefined;
    }
    this.#partial = undefined;
    return partial.bytes.subarray(0, partial.length);
  }
}
