import type { ByteString } from '../../../lib/bytes.ts';
import { scanNumber } from '../../../lib/parse-number.ts';
import type { BootmPhase } from '../../boot/bootm/phases.ts';
import { type Command, defineCommand, USAGE } from '../../shell/command.ts';

const phases = () => import('../../boot/bootm/phases.ts');

const ARGUMENTS = '[<image> [<initrd> [<fdt>]]]';
const INITRD_AND_FDT = `<initrd>  a legacy image's or a FIT's address, <address>:<size> for a raw one, or - for none
<fdt>     the address of a devicetree blob or a FIT`;

function phase(name: BootmPhase, summary: string): Command {
  return {
    name,
    summary,
    async run(firmware) {
      const { isOutOfOrder, runPhase } = await phases();
      if (isOutOfOrder(firmware, name)) {
        firmware.console.println('Trying to execute a command out of order');
        return USAGE;
      }
      runPhase(firmware, name);
      return 0;
    },
  };
}

/** Any other first argument is a misspelt subcommand. */
function isImageReference(text: ByteString): boolean {
  const { rest } = scanNumber(text, 16);
  return rest === '' || rest.startsWith(':') || rest.startsWith('#');
}

export const bootm = defineCommand({
  name: 'bootm',
  summary: 'boot a legacy image or a FIT that is in RAM',
  usage: ARGUMENTS,
  details: `<image>   <address>, [<address>]#<config>[#<overlay config>...] or [<address>]:<subimage>
${INITRD_AND_FDT}
The subcommands take the boot a step at a time, in this order. Steps may be left out.`,
  subcommands: [
    {
      name: 'start',
      summary: 'find and check the images',
      usage: ARGUMENTS,
      async run(firmware, args) {
        const { start } = await phases();
        start(firmware, args);
      },
    },
    phase('loados', 'copy or decompress the kernel to its load address'),
    phase('ramdisk', 'move the initrd as high in RAM as it may go; $initrd_start and $initrd_end then say where it is'),
    phase('fdt', 'move the tree as high in RAM as it may go, with room to grow'),
    phase('cmdline', 'finish bootargs'),
    phase('bdt', 'nothing: a kernel with a devicetree needs no board data'),
    phase('prep', 'finish bootargs, and move and fix up the tree'),
    phase('fake', 'nothing: all but the jump has been done'),
    phase('go', 'hand off to the kernel'),
  ],
  async run(firmware, args) {
    if (!isImageReference(args[0] ?? '')) return USAGE;
    const { bootImage } = await phases();
    bootImage(firmware, args);
    return 0;
  },
});

function rawKernelCommand(name: string, format: 'Image' | 'zImage', summary: string, note = ''): Command {
  return {
    name,
    summary,
    usage: '[<address> [<initrd> [<fdt>]]]',
    details: INITRD_AND_FDT + note,
    async run(firmware, args) {
      const { bootRawKernel } = await phases();
      bootRawKernel(firmware, format, args);
    },
  };
}

export const booti = rawKernelCommand(
  'booti',
  'Image',
  'hand off to an arm64 or RISC-V kernel, as Linux builds it (Image)',
  '\nA compressed Image needs kernel_comp_addr_r and kernel_comp_size.',
);

export const bootz = rawKernelCommand(
  'bootz',
  'zImage',
  'hand off to a 32-bit Arm kernel, as Linux builds it (zImage)',
);
