// IPv4 (RFC 791), with fragments.
import { u8, u16be, u32be } from '../../../lib/record.ts';
import type { Ip } from '../address.ts';

export const IP_HEADER = {
  /** The version in the upper four bits, and the header's length in words in the lower four. */
  versionAndLength: u8(0),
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
  let at = 0;
  for (; at + 1 < bytes.length; at += 2) sum += words.getUint16(at);
  if (at < bytes.length) sum += words.getUint8(at) << 8;
  while (sum > 0xffff) sum = (sum % 0x10000) + Math.floor(sum / 0x10000);
  return sum ^ 0xffff;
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
    const header = packet.subarray(headroom, headroom + IP_HEADER_SIZE).fill(0);
    IP_HEADER.versionAndLength.write(header, (VERSION << 4) | (IP_HEADER_SIZE / WORD_SIZE));
    IP_HEADER.totalLength.write(header, IP_HEADER_SIZE + piece.length);
    IP_HEADER.identification.write(header, id & 0xffff);
    IP_HEADER.flagsAndOffset.write(header, isWhole ? DONT_FRAGMENT : more | (offset / FRAGMENT_UNIT));
    IP_HEADER.timeToLive.write(header, TIME_TO_LIVE);
    IP_HEADER.protocol.write(header, protocol);
    IP_HEADER.source.write(header, source);
    IP_HEADER.destination.write(header, destination);
    IP_HEADER.checksum.write(header, checksum(header));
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
    if (checksum(packet.subarray(0, headerLength)) !== 0) return undefined;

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
