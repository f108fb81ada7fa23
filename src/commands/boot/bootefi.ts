import type { Range } from '../../../dts/node.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { loadedLength } from '../../boot/origins.ts';
import { defineCommand, type Outcome, USAGE } from '../../shell/command.ts';

function parseRange(text: ByteString): Range {
  const [address = '', size = ''] = text.split(':');
  return { address: parseHex(address), size: parseHex(size) };
}

export const bootefi = defineCommand({
  name: 'bootefi',
  summary: 'hand off to an EFI application that is in RAM',
  usage: '<address>[:<size>] [<initrd>:<size>] [<fdt>]',
  details:
    "The size may be left out for a file that was loaded there. The default tree is fdt_addr, or the board's own.",
  minArgs: 1,
  maxArgs: 3,
  exactSubcommands: true,
  subcommands: [
    {
      name: 'bootmgr',
      summary: 'fail, since the boot options in EFI variables (BootOrder, Boot####) are not followed here',
      usage: '[<fdt>]',
      run() {
        throw new BoardError('EFI boot manager: Cannot load any image', 'ENOENT');
      },
    },
  ],
  async run(firmware, [image = '', ...others]): Promise<Outcome> {
    const { address, size: given } = parseRange(image);
    const size = given || loadedLength(firmware, address);
    if (!size) throw new BoardError(`No UEFI binary known at ${image}`, 'ENOENT');
    const [second, third] = others;
    const initrd = second?.includes(':') ? parseRange(second) : undefined;
    if (third !== undefined && !initrd && second !== '-') return USAGE;
    // The tree may come straight after the application.
    const fdtText = initrd ? third : others.at(-1);
    const fdt = fdtText === undefined || fdtText === '-' ? undefined : parseHex(fdtText);
    const { bootEfi } = await import('../../boot/handoff/to-efi.ts');
    return bootEfi(firmware, { application: { address, size }, initrd, fdt });
  },
});
