import { defaultAddress } from '../../../net/settings.ts';
import type { Firmware } from '../../../shell/firmware.ts';
import { callAs } from '../../direct-call.ts';
import { type Bootmeth, NOT_ON_NETWORK } from './bootmeth.ts';

export const pxe: Bootmeth = {
  name: 'pxe',
  description: 'PXE boot from a network device',
  needsCommand: 'pxe',
  async findOnNetwork(firmware) {
    if (!firmware.profile.commands.has('dhcp')) return NOT_ON_NETWORK;
    const leaseStatus = await leaseOnly(firmware);
    if (leaseStatus !== 0) return NOT_ON_NETWORK;
    const { fetchPxeConfig } = await import('../../extlinux/pxe.ts');
    const fetchStatus = await callAs(firmware, ['pxe', 'get'], () => fetchPxeConfig(firmware));
    if (fetchStatus !== 0) return NOT_ON_NETWORK;
    return { state: 'ready', filename: 'extlinux/extlinux.conf' };
  },
  async boot(firmware) {
    const { bootPxeConfig } = await import('../../extlinux/pxe.ts');
    return callAs(firmware, ['pxe', 'boot'], () => bootPxeConfig(firmware));
  },
};

/** Does `dhcp` with `autoload` turned off, and returns its status. */
async function leaseOnly(firmware: Firmware): Promise<number> {
  const { env } = firmware;
  const { downloadAndAutostart } = await import('../../autostart.ts');
  const autoload = env.get('autoload');
  env.set('autoload', 'no');
  const status = await callAs(firmware, ['dhcp'], async () => {
    await downloadAndAutostart(firmware, { protocol: 'dhcp', address: defaultAddress(firmware), name: undefined });
  });
  env.set('autoload', autoload);
  return status;
}
