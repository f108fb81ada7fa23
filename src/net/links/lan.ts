import type { Link } from '../../../drivers/eth/link.ts';
import type { Hardware } from '../../../drivers/model/driver.ts';
import { BROADCAST_IP, BROADCAST_MAC, type Ip, type Mac, sameSubnet } from '../address.ts';
import { BOOTP_PORT } from '../packets/bootp.ts';
import { FrameCodec } from '../packets/frame.ts';
import type { Outgoing, Route, Udp } from '../packets/packet.ts';
import { answerBootp, type DhcpOffer, LAN } from './dhcp-server.ts';

const SERVER_MAC: Mac = 0x5255_0a00_0202;

/** Sends a datagram back to the board, from the address that it wrote to. */
export type Reply = (sourcePort: number, data: Buffer) => void;

/** What takes the board's UDP, other than DHCP, and says how time passes meanwhile. */
export interface UdpServer extends Pick<Link, 'wait' | 'close'> {
  receive(datagram: Udp, destination: Ip, reply: Reply): void;
}

/**
 * The server stands for every host outside its own subnet too, so that a real board's addresses work unchanged.
 * The rest of its subnet is empty, so that a script can also meet a host that is down.
 */
function isServer(ip: Ip): boolean {
  return ip === LAN.server || !sameSubnet(ip, LAN.server, LAN.netmask);
}

/** A network inside the process. It answers ARP, ping and DHCP, and hands other UDP to `server`. */
export function lanLink(hardware: Hardware, offer: DhcpOffer, server: UdpServer): Link {
  const codec = new FrameCodec();
  const toBoard: Buffer[] = [];

  function emit(route: Route, packet: Outgoing): void {
    toBoard.push(...codec.encode(route, packet));
  }

  function send(frame: Buffer): void {
    const packet = codec.decode(frame);
    if (!packet) return;
    if (packet.kind === 'udp' && packet.port === BOOTP_PORT.server) {
      const data = answerBootp(hardware, offer, packet.data);
      const route = { from: { mac: SERVER_MAC, ip: LAN.server }, to: { mac: BROADCAST_MAC, ip: BROADCAST_IP } };
      if (data) emit(route, { kind: 'udp', sourcePort: packet.port, port: BOOTP_PORT.client, data });
      return;
    }
    if (!isServer(packet.to.ip) || packet.to.ip === packet.from.ip) return;
    const back = { from: { mac: SERVER_MAC, ip: packet.to.ip }, to: packet.from };
    if (packet.kind === 'arp-request') emit(back, { kind: 'arp-reply' });
    if (packet.kind === 'echo-request') emit(back, { kind: 'echo-reply', body: packet.body });
    if (packet.kind !== 'udp') return;
    const reply: Reply = (sourcePort, data) => emit(back, { kind: 'udp', sourcePort, port: packet.sourcePort, data });
    server.receive(packet, packet.to.ip, reply);
  }

  return { send, receive: () => toBoard.shift(), wait: (micros) => server.wait(micros), close: () => server.close() };
}
