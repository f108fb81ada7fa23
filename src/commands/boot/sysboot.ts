import { BoardError } from '../../../lib/errors.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import { filesystemSource, Retriever, requiredVariable } from '../../boot/extlinux/files.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import { mountFilesystem } from '../../storage/fs/mount.ts';

/** By a word that the argument contains. */
const FILESYSTEMS = [
  ['ext2', 'ext4'],
  ['fat', 'fat'],
  ['any', undefined],
] as const;

export const sysboot = defineCommand({
  name: 'sysboot',
  summary: 'boot from an extlinux.conf on a filesystem',
  usage: '[-p] <interface> <dev[:part]> <ext2|fat|any> [<address> [<file>]]',
  details: 'The defaults are $pxefile_addr_r and $bootfile.\n-p  always show the menu',
  maxArgs: 6,
  repeatable: true,
  async run(firmware, args) {
    const prompt = args[0] === '-p';
    const [iface = '', devPart, kind, addressArgument, file] = args.slice(Number(prompt));
    if (kind === undefined) return USAGE;
    const addressText = addressArgument ?? requiredVariable(firmware, 'pxefile_addr_r');
    if (addressText === undefined) return 1;
    if (file !== undefined) firmware.env.set('bootfile', file);
    const path = file ?? firmware.env.get('bootfile');
    if (path === undefined) throw new BoardError('Specify a filename or set the ${bootfile} environment variable');
    const filesystem = FILESYSTEMS.find(([word]) => kind.includes(word));
    if (!filesystem) throw new BoardError(`Invalid filesystem: ${kind}`);
    const address = parseStrict(addressText, 16);
    if (address === undefined) throw new BoardError(`Invalid pxefile address: ${addressText}`);

    const source = filesystemSource(firmware, path, () => mountFilesystem(firmware, iface, devPart, filesystem[1]));
    const text = await new Retriever(firmware, { ...source, bootFile: '' }).retrieveText(path, address);
    if (text === undefined) throw new BoardError('Error reading config file');
    const { bootConfig } = await import('../../boot/extlinux/menu.ts');
    return (await bootConfig(firmware, source, { text, address }, { prompt })) ? 0 : 1;
  },
});
