import { BoardError, SilentFailure, silentFailure } from '../../../lib/errors.ts';
import { filesystemSource, parseConfigAddress, Retriever, requiredVariable } from '../../boot/extlinux/files.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import { wordAt } from '../../shell/flags.ts';
import { requireMount } from '../../storage/fs/mount.ts';

/** By a word that the argument contains. */
const FILESYSTEMS = [
  { word: 'ext2', type: 'ext4' },
  { word: 'fat', type: 'fat' },
  { word: 'any', type: undefined },
];

export const sysboot = defineCommand({
  name: 'sysboot',
  summary: 'boot from an extlinux.conf on a filesystem',
  usage: '[-p] <interface> <dev[:part]> <ext2|fat|any> [<address> [<file>]]',
  details: 'The defaults are $pxefile_addr_r and $bootfile.',
  flags: wordAt(0, { '-p': 'always show the menu' }),
  maxArgs: 6,
  repeatable: true,
  async run(firmware, [iface = '', devPart, kind, addressArgument, file], { flags }) {
    if (kind === undefined) return USAGE;
    const addressText = addressArgument ?? requiredVariable(firmware, 'pxefile_addr_r');
    if (file !== undefined) firmware.env.set('bootfile', file);
    const path = file ?? firmware.env.get('bootfile');
    if (path === undefined) throw new BoardError('Specify a filename or set the ${bootfile} environment variable');
    const filesystem = FILESYSTEMS.find(({ word }) => kind.includes(word));
    if (!filesystem) throw new BoardError(`Invalid filesystem: ${kind}`);
    const address = parseConfigAddress(addressText);

    const source = filesystemSource(firmware, path, () => requireMount(firmware, iface, devPart, filesystem.type));
    // The configuration's own path is taken as it is. Only the names in it are relative to its directory.
    const files = new Retriever(firmware, { ...source, bootFile: '' });
    const text = await files.retrieveText(path, address).catch(silentFailure);
    if (text instanceof SilentFailure) throw new BoardError('Error reading config file');
    const { bootConfig } = await import('../../boot/extlinux/menu.ts');
    await bootConfig(firmware, source, { text, address }, { prompt: flags.has('-p') });
    return 0;
  },
});
