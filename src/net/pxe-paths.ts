import type { ByteString } from '../../lib/bytes.ts';
import { upperHex } from '../../lib/numbers.ts';
import type { Firmware } from '../shell/firmware.ts';
import { formatMac } from './address.ts';
import { PXE_CONFIG_FILE } from './clients/dhcp.ts';
import { activeInterface, macOf } from './interfaces.ts';
import { addressSetting } from './settings.ts';

/** The configurations that `pxe get` tries: the one that DHCP named, or else PXELINUX's, the most specific first. */
export function pxePaths(firmware: Firmware, readUuid: () => ByteString | undefined): ByteString[] {
  const { env, slots } = firmware;
  const offered = slots.get(PXE_CONFIG_FILE);
  if (offered) return [offered];
  const device = activeInterface(firmware);
  const ip = upperHex(addressSetting(firmware, 'ipaddr'), 8);
  const arch = env.get('arch') ?? 'sandbox';
  const soc = env.get('soc');
  const board = env.get('board');
  const names = [
    readUuid(),
    device && `01-${formatMac(macOf(firmware, device)).replaceAll(':', '-')}`,
    ...Array.from(ip, (_, dropped) => ip.slice(0, ip.length - dropped)),
    soc && board && `default-${arch}-${soc}-${board}`,
    soc && `default-${arch}-${soc}`,
    `default-${arch}`,
    'default',
  ];
  return names.filter(Boolean).map((name) => `pxelinux.cfg/${name}`);
}
