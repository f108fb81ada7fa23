import type { Ip } from '../address.ts';

export const IP_HEADER = 20;
const MTU = 1500;
const VERSION_4 = 0x40;
const DONT_FRAGMENT = 0x4000;
const MORE_FRAGMENTS = 0x2000;
const OFFSET_MASK = 0x1fff;
const FRAGMENT_UNIT = 8;
const TIME_TO_LIVE = 255;
const LARGEST_PAYLOAD = 0xffff - IP_HEADER;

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
export function encodeIp({ source, destination, protocol, payload }: IpDatagram, id: number, headroom: number) {
  const packets: Buffer[] = [];
  for (let offset = 0; offset < payload.length; offset += MTU - IP_HEADER) {
    const piece = payload.subarray(offset, offset + MTU - IP_HEADER);
    const more = offset + piece.length < payload.length ? MORE_FRAGMENTS : 0;
    const packet = Buffer.allocUnsafe(headroom + IP_HEADER + piece.length);
    const header = packet.subarray(headroom, headroom + IP_HEADER).fill(0);
    header[0] = VERSION_4 | (IP_HEADER / 4);
    header.writeUInt16BE(IP_HEADER + piece.length, 2);
    header.writeUInt16BE(id & 0xffff, 4);
    header.writeUInt16BE(more | (offset / FRAGMENT_UNIT) || DONT_FRAGMENT, 6);
    header[8] = TIME_TO_LIVE;
    header[9] = protocol;
    header.writeUInt32BE(source, 12);
    header.writeUInt32BE(destination, 16);
    header.writeUInt16BE(checksum(header), 10);
    packet.set(piece, headroom + IP_HEADER);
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
    if (packet.length < IP_HEADER || (packet.readUInt8(0) & 0xf0) !== VERSION_4) return undefined;
    const headerLength = (packet.readUInt8(0) & 0x0f) * 4;
    const length = packet.readUInt16BE(2);
    if (headerLength < IP_HEADER || length < headerLength || length > packet.length) return undefined;
    if (checksum(packet.subarray(0, headerLength)) !== 0) return undefined;
    const [protocol, source, destination] = [packet.readUInt8(9), packet.readUInt32BE(12), packet.readUInt32BE(16)];
    const piece = packet.subarray(headerLength, length);
    const fragment = packet.readUInt16BE(6) & (MORE_FRAGMENTS | OFFSET_MASK);
    const payload = fragment ? this.#join(`${source} ${protocol} ${packet.readUInt16BE(4)}`, fragment, piece) : piece;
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
    for (let at = 0; at < partial.length; at += FRAGMENT_UNIT) if (!partial.units.has(at)) return undefined;
    this.#partial = undefined;
    return partial.bytes.subarray(0, partial.length);
  }
}
