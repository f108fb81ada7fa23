import type { ByteString } from '../../lib/bytes.ts';
import { parseSigned } from '../../lib/parse-number.ts';
import { SETTINGS } from '../env/callbacks.ts';
import type { Firmware } from '../shell/firmware.ts';
import { type Ip, parseIp } from './address.ts';

type AddressName = 'ipaddr' | 'netmask' | 'gatewayip' | 'serverip' | 'dnsip';

/** An address as the stack uses it: what DHCP last left, or else the variable. */
export function addressSetting({ env, slots }: Firmware, name: AddressName): Ip {
  return parseIp(slots.get(SETTINGS).leased.get(name) ?? env.get(name));
}

/** Where a loaded file goes if no address is given. */
export function defaultAddress({ env }: Firmware): number {
  return env.getHex('loadaddr') ?? env.loadAddress;
}

/** A variable that holds a decimal number, which may be negative. */
export function signedSetting({ env }: Firmware, name: string, fallback: number): number {
  const text = env.get(name);
  if (text === undefined) return fallback;
  return parseSigned(text);
}

/** The stack uses this at once, but the variable shows it only when a command succeeds. */
export function leaseSetting({ slots }: Firmware, name: string, value: ByteString): void {
  slots.get(SETTINGS).leased.set(name, value);
}

export function publishLease({ env, slots }: Firmware): void {
  const { leased } = slots.get(SETTINGS);
  for (const [name, value] of [...leased]) {
    if (value === '') continue;
    leased.delete(name);
    env.set(name, value);
  }
}
