import { parseHex } from '../../../../lib/parse-number.ts';
import { callAs } from '../../direct-call.ts';
import { runScriptImage } from '../../script-image.ts';
import { ETHERNET } from '../bootdevs.ts';
import { type Bootmeth, firstFile, identified, loadOwnFile, NOT_ON_NETWORK, prefixes } from './bootmeth.ts';

const SCRIPT_NAMES = ['boot.scr.uimg', 'boot.scr'];

/** The two ways to fetch a script, each with the command that a build needs for it. */
const WITH_LEASE = { command: 'dhcp', protocol: 'dhcp' } as const;
const WITH_STATIC_ADDRESS = { command: 'tftpboot', protocol: 'tftp' } as const;

export const script: Bootmeth = {
  name: 'script',
  description: 'Script boot from a block device',
  findOnDisk(firmware, mount) {
    const paths = prefixes(firmware).flatMap((prefix) => SCRIPT_NAMES.map((name) => prefix + name));
    const found = firstFile(mount, paths);
    const subdir = found.filename.slice(0, found.filename.lastIndexOf('boot.scr'));
    return identified(mount, { ...found, subdir }, (file) => (file.includes('armbianEnv') ? 'Armbian' : undefined));
  },
  async findOnNetwork(firmware) {
    const { env, profile } = firmware;
    const address = env.get('scriptaddr');
    const filename = env.get('boot_script_dhcp');
    const { command, protocol } = env.getBoolean('ip_dyn') === false ? WITH_STATIC_ADDRESS : WITH_LEASE;
    if (address === undefined || filename === undefined || !profile.commands.has(command)) return NOT_ON_NETWORK;

    const { downloadAndAutostart } = await import('../../autostart.ts');
    const status = await callAs(firmware, [command, address, filename], async () => {
      await downloadAndAutostart(firmware, { protocol, address: parseHex(address), name: filename });
    });
    if (status !== 0) return NOT_ON_NETWORK;
    return { state: 'ready', filename, size: env.getHex('filesize') ?? 0 };
  },
  async boot(firmware, bootflow) {
    const { env, profile } = firmware;
    const { bootdev, partition, subdir } = bootflow;
    const onDisk = bootdev.uclass !== ETHERNET;
    const address = onDisk ? loadOwnFile(firmware, bootflow, 'scriptaddr').address : (env.getHex('scriptaddr') ?? 0);
    env.set('devtype', bootdev.uclass);
    env.setHex('devnum', bootdev.number);
    if (onDisk) env.setHex('distro_bootpart', partition);
    env.set('prefix', subdir);
    if (bootdev.uclass === 'mmc' && profile.soc.setsMmcBootdev) env.setHex('mmc_bootdev', bootdev.number);
    return runScriptImage(firmware, { address });
  },
};
