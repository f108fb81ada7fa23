// ARP for IPv4 over Ethernet (RFC 826).
import { newRecord, readRecord, u8, u16be, u32be } from '../../../lib/record.ts';
import { IP_SIZE, MAC_SIZE, type Mac } from '../address.ts';
import { mac48 } from './fields.ts';
import type { Arp, Packet, Route } from './packet.ts';

const ARP = {
  hardwareType: u16be(0),
  protocolType: u16be(2),
  hardwareLength: u8(4),
  protocolLength: u8(5),
  operation: u16be(6),
  senderMac: mac48(8),
  senderIp: u32be(14),
  targetMac: mac48(18),
  targetIp: u32be(24),
};
const ARP_SIZE = 28;
const HARDWARE_ETHERNET = 1;
const PROTOCOL_IPV4 = 0x0800;
const OPERATION = { request: 1, reply: 2 };

export function encodeArp({ from, to }: Route, { kind }: Arp): Buffer {
  const isReply = kind === 'arp-reply';
  return newRecord(ARP, ARP_SIZE, {
    hardwareType: HARDWARE_ETHERNET,
    protocolType: PROTOCOL_IPV4,
    hardwareLength: MAC_SIZE,
    protocolLength: IP_SIZE,
    operation: isReply ? OPERATION.reply : OPERATION.request,
    senderMac: from.mac,
    senderIp: from.ip,
    targetMac: isReply ? to.mac : 0,
    targetIp: to.ip,
  });
}

/** `toMac` is the destination of the frame that carried it. */
export function decodeArp(bytes: Buffer, toMac: Mac): Packet | undefined {
  if (bytes.length < ARP_SIZE) return undefined;
  const arp = readRecord(ARP, bytes);
  if (arp.hardwareType !== HARDWARE_ETHERNET || arp.hardwareLength !== MAC_SIZE) return undefined;
  if (arp.protocolType !== PROTOCOL_IPV4 || arp.protocolLength !== IP_SIZE) return undefined;
  if (arp.operation !== OPERATION.request && arp.operation !== OPERATION.reply) return undefined;
  return {
    kind: arp.operation === OPERATION.reply ? 'arp-reply' : 'arp-request',
    from: { mac: arp.senderMac, ip: arp.senderIp },
    to: { mac: toMac, ip: arp.targetIp },
  };
}
