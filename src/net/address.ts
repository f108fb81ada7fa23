import { hex } from '../../lib/numbers.ts';

/** An IPv4 address as a 32-bit number. 0 means none. */
export type Ip = number;
/** An Ethernet address as a 48-bit number. */
export type Mac = number;

/** In bytes. */
export const IP_SIZE = 4;
export const MAC_SIZE = 6;

export const BROADCAST_IP: Ip = 0xffff_ffff;
export const BROADCAST_MAC: Mac = 0xffff_ffff_ffff;

/** In the first byte of an Ethernet address. */
const GROUP_BIT = 1;

/** As U-Boot reads an address: 0 if it is none, and whatever follows the fourth number is ignored. */
export function parseIp(text = ''): Ip {
  const parts = /^(\d*)\.(\d*)\.(\d*)\.(\d*)/.exec(text)?.slice(1).map(Number) ?? [];
  return parts.some((part) => part > 255) ? 0 : parts.reduce((ip, part) => ip * 256 + part, 0);
}

export function formatIp(ip: Ip): string {
  return `${ip >>> 24}.${(ip >>> 16) & 0xff}.${(ip >>> 8) & 0xff}.${ip & 0xff}`;
}

export function sameSubnet(a: Ip, b: Ip, netmask: Ip): boolean {
  return ((a ^ b) & netmask) === 0;
}

/** 0 if the text is no address. */
export function parseMac(text = ''): Mac {
  return /^[\da-f]{2}(:[\da-f]{2}){5}$/i.test(text) ? Number.parseInt(text.replaceAll(':', ''), 16) : 0;
}

export function formatMac(mac: Mac): string {
  return hex(mac, 12).replace(/..(?!$)/g, '$&:');
}

/** Whether a device may have this address: it is not zero, and not a group's. */
export function isStationMac(mac: Mac): boolean {
  const firstByte = Math.floor(mac / 2 ** 40);
  return mac !== 0 && (firstByte & GROUP_BIT) === 0;
}
