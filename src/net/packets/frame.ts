// Ethernet II frames, and the choice of the protocol inside each.
import { u16be } from '../../../lib/record.ts';
import { decodeArp, encodeArp } from './arp.ts';
import { mac48 } from './fields.ts';
import { decodeIcmp, encodeEcho } from './icmp.ts';
import { encodeIp, IpDecoder, PROTOCOL } from './ip.ts';
import type { Outgoing, Packet, Route } from './packet.ts';
import { decodeUdp, encodeUdp } from './udp.ts';

const HEADER = { destination: mac48(0), source: mac48(6), etherType: u16be(12) };
const HEADER_SIZE = 14;
const ETHERTYPE = { ip: 0x0800, arp: 0x0806 };

/** Turns packets into frames and back, for one end of a link. */
export class FrameCodec {
  readonly #ip = new IpDecoder();
  #nextId = 0;

  /** More than one frame if the packet must be fragmented. */
  encode(route: Route, packet: Outgoing): Buffer[] {
    switch (packet.kind) {
      case 'udp':
        return this.#encodeIp(route, PROTOCOL.udp, encodeUdp(route, packet));
      case 'echo-request':
      case 'echo-reply':
        return this.#encodeIp(route, PROTOCOL.icmp, encodeEcho(packet));
      default: {
        const frame = Buffer.concat([Buffer.alloc(HEADER_SIZE), encodeArp(route, packet)]);
        writeHeader(frame, route, ETHERTYPE.arp);
        return [frame];
      }
    }
  }

  /** Undefined for whatever is damaged, unfinished or of another protocol. */
  decode(frame: Buffer): Packet | undefined {
    if (frame.length < HEADER_SIZE) return undefined;
    const etherType = HEADER.etherType.read(frame);
    const toMac = HEADER.destination.read(frame);
    const body = frame.subarray(HEADER_SIZE);
    if (etherType === ETHERTYPE.arp) return decodeArp(body, toMac);
    if (etherType !== ETHERTYPE.ip) return undefined;

    const datagram = this.#ip.decode(body);
    if (!datagram) return undefined;
    const route = {
      from: { mac: HEADER.source.read(frame), ip: datagram.source },
      to: { mac: toMac, ip: datagram.destination },
    };
    if (datagram.protocol === PROTOCOL.udp) return decodeUdp(route, datagram.payload);
    if (datagram.protocol === PROTOCOL.icmp) return decodeIcmp(route, datagram.payload);
    return undefined;
  }

  #encodeIp(route: Route, protocol: number, payload: Buffer): Buffer[] {
    const datagram = { source: route.from.ip, destination: route.to.ip, protocol, payload };
    const frames = encodeIp(datagram, this.#nextId++, HEADER_SIZE);
    for (const frame of frames) writeHeader(frame, route, ETHERTYPE.ip);
    return frames;
  }
}

function writeHeader(frame: Buffer, { from, to }: Route, etherType: number): void {
  HEADER.destination.write(frame, to.mac);
  HEADER.source.write(frame, from.mac);
  HEADER.etherType.write(frame, etherType);
}
