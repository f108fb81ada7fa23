import type { Hardware } from '../../../drivers/model/driver.ts';
import { encodeUtf8, toBytes } from '../../../lib/bytes.ts';
import { defineSlot } from '../../../lib/slots.ts';
import { type Mac, parseIp } from '../address.ts';
import { DHCP, decodeBootp, encodeBootp, longOption, messageType, OPTION } from '../packets/bootp.ts';

/** The addresses of QEMU's user network, which many scripts already know. */
export const LAN = {
  server: parseIp('10.0.2.2'),
  netmask: parseIp('255.255.255.0'),
  firstLease: parseIp('10.0.2.15'),
  lastLease: parseIp('10.0.2.254'),
};

/** What DHCP tells the board besides addresses. Each sets the variable of its name. */
export interface DhcpOffer {
  readonly bootfile?: string | undefined;
  readonly hostname?: string | undefined;
  readonly rootpath?: string | undefined;
}

const LEASE_SECONDS = 86_400;

/** The holders of the leases, in the order of their addresses. */
const LEASES = defineSlot<Mac[]>(() => []);

/** The reply to a BOOTP or DHCP request, if it calls for one. */
export function answerBootp({ outside }: Hardware, offer: DhcpOffer, bytes: Buffer): Buffer | undefined {
  const request = decodeBootp(bytes);
  if (!request || request.isReply) return undefined;
  const leases = outside.get(LEASES);
  if (!leases.includes(request.clientMac)) {
    // A full pool starts afresh: only one board is ever on this network.
    if (LAN.firstLease + leases.length > LAN.lastLease) leases.length = 0;
    leases.push(request.clientMac);
  }

  const options = new Map<number, Buffer>();
  const type = messageType(request);
  if (type !== undefined) {
    options.set(OPTION.messageType, Buffer.of(type === DHCP.discover ? DHCP.offer : DHCP.ack));
    options.set(OPTION.serverId, longOption(LAN.server)).set(OPTION.leaseTime, longOption(LEASE_SECONDS));
  }
  options.set(OPTION.netmask, longOption(LAN.netmask));
  for (const code of [OPTION.routers, OPTION.dnsServers]) options.set(code, longOption(LAN.server));
  if (offer.hostname) options.set(OPTION.hostname, toBytes(encodeUtf8(offer.hostname)));
  if (offer.rootpath) options.set(OPTION.rootPath, toBytes(encodeUtf8(offer.rootpath)));
  const yourIp = LAN.firstLease + leases.indexOf(request.clientMac);
  const file = encodeUtf8(offer.bootfile ?? '');
  return encodeBootp({ ...request, isReply: true, yourIp, nextServer: LAN.server, file, options });
}
