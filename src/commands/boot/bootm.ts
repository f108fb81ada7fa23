import { scanNumber } from '../../../lib/parse-number.ts';
import type { Step } from '../../boot/bootm/steps.ts';
import { type Command, defineCommand, USAGE } from '../../shell/command.ts';

const steps = () => import('../../boot/bootm/steps.ts');

const ARGUMENTS = '[<image> [<initrd> [<fdt>]]]';
const INITRD_AND_FDT = `<initrd>  a legacy image's or a FIT's address, <address>:<size> for a raw one, or - for none
<fdt>     the address of a devicetree blob or a FIT`;

function step(name: Step, summary: string): Command {
  return {
    name,
    summary,
    async run(firmware) {
      if ((await steps()).takeStep(firmware, name)) return 0;
      firmware.console.println('Trying to execute a command out of order');
      return USAGE;
    },
  };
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
      run: async (firmware, args) => void (await steps()).start(firmware, args),
    },
    step('loados', 'copy or decompress the kernel to its load address'),
    step('ramdisk', 'relocate the initrd, and set initrd_start and initrd_end'),
    step('fdt', 'relocate the devicetree'),
    step('cmdline', 'finish bootargs'),
    step('bdt', 'nothing: a kernel with a devicetree needs no board data'),
    step('prep', 'finish bootargs, and relocate and fix up the devicetree'),
    step('fake', 'nothing: all but the jump has been done'),
    step('go', 'start the kernel'),
  ],
  async run(firmware, args) {
    if (!/^([:#]|$)/.test(scanNumber(args[0] ?? '', 16).rest)) return USAGE;
    return (await steps()).bootImage(firmware, args);
  },
});

function rawKernelCommand(name: string, format: 'Image' | 'zImage', summary: string, note = ''): Command {
  return {
    name,
    summary,
    usage: '[<address> [<initrd> [<fdt>]]]',
    details: INITRD_AND_FDT + note,
    run: async (firmware, args) => (await steps()).bootRawKernel(firmware, format, args),
  };
}

export const booti = rawKernelCommand(
  'booti',
  'Image',
  'boot an arm64 or RISC-V Linux Image that is in RAM',
  '\nA compressed Image needs kernel_comp_addr_r and kernel_comp_size.',
);

export const bootz = rawKernelCommand('bootz', 'zImage', 'boot an Arm Linux zImage that is in RAM');
