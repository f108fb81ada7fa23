import { type ByteString, cString } from '../../../../lib/bytes.ts';
import { filesystemSource } from '../../extlinux/files.ts';
import { bootConfig } from '../../extlinux/menu.ts';
import { STANDARD_BOOT } from '../bootflow.ts';
import { type Bootmeth, firstFile, identified, loadOwnFile, prefixes } from './bootmeth.ts';

export const extlinux: Bootmeth = {
  name: 'extlinux',
  description: 'Extlinux boot from a block device',
  findOnDisk(firmware, mount) {
    const paths = prefixes(firmware).map((prefix) => `${prefix}extlinux/extlinux.conf`);
    return identified(mount, firstFile(mount, paths), lastLabel);
  },
  async boot(firmware, bootflow) {
    const { mount, address, size } = loadOwnFile(firmware, bootflow, 'pxefile_addr_r');
    const source = filesystemSource(firmware, bootflow.filename ?? '', () => mount);
    const text = cString(firmware.ram.view(address, size));
    const fallback = firmware.slots.get(STANDARD_BOOT).useFallback;
    await bootConfig(firmware, source, { text, address }, { fallback });
    return 0;
  },
};

function lastLabel(file: Buffer): ByteString | undefined {
  const labels = [...cString(file).matchAll(/^label (.*)/gm)].map(([, name]) => name);
  return labels.at(-1);
}
