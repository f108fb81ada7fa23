import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import { type FileSource, Retriever, requiredVariable } from '../../boot/extlinux/files.ts';
import { defineCommand } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';

function tftpSource(firmware: Firmware): FileSource {
  return {
    bootFile: firmware.env.get('bootfile') ?? '',
    confined: true,
    async fetch(name, address) {
      const { download } = await import('../../net/netboot.ts');
      return download(firmware, { protocol: 'tftp', address, name });
    },
  };
}

/** Undefined once a missing variable is reported. */
function configAddress(firmware: Firmware, given?: ByteString): number | undefined {
  const text = given ?? requiredVariable(firmware, 'pxefile_addr_r');
  if (text === undefined) return undefined;
  const address = parseStrict(text, 16);
  if (address === undefined) throw new BoardError(`Invalid pxefile address: ${text}`);
  return address;
}

const get = defineCommand({
  name: 'get',
  summary: 'fetch the configuration for this board to $pxefile_addr_r',
  maxArgs: 0,
  async run(firmware) {
    const address = configAddress(firmware);
    if (address === undefined) return 1;
    const { pxePaths } = await import('../../net/pxe-paths.ts');
    const files = new Retriever(firmware, tftpSource(firmware));
    for (const path of pxePaths(firmware, () => requiredVariable(firmware, 'pxeuuid'))) {
      if ((await files.retrieveText(path, address)) === undefined) continue;
      firmware.console.println(`Config file '${firmware.env.get('bootfile') ?? '<NULL>'}' found`);
      return 0;
    }
    throw new BoardError('Config file not found', 'ENOENT');
  },
});

const boot = defineCommand({
  name: 'boot',
  summary: 'boot from a fetched configuration',
  usage: '[<address>]',
  maxArgs: 1,
  async run(firmware, [given]) {
    const address = configAddress(firmware, given);
    if (address === undefined) return 1;
    const { bootConfig } = await import('../../boot/extlinux/menu.ts');
    const config = { text: firmware.ram.readString(address), address };
    return (await bootConfig(firmware, tftpSource(firmware), config)) ? 0 : 1;
  },
});

export const pxe = defineCommand({
  name: 'pxe',
  summary: 'boot from a PXELINUX configuration on a TFTP server',
  details: 'Every path is taken from the directory of $bootfile. The default address is $pxefile_addr_r.',
  minArgs: 1,
  repeatable: true,
  subcommands: [get, boot],
});
