import { type CommandGroup, defineCommand, USAGE } from '../../shell/command.ts';
import { checksign } from './checksign.ts';
import { apply, chosen, memory, mknode, rm, set } from './edit.ts';
import { get } from './get.ts';
import { bootcpu, header, rsvmem } from './header.ts';
import { addr, move, resize } from './place.ts';
import { list, print } from './print.ts';
import { requireWorkingFdt } from './subcommand.ts';

const fdt = defineCommand({
  name: 'fdt',
  summary: 'read and edit a devicetree blob in RAM',
  details: 'A path starts with / or with an alias, and may leave out unit addresses.',
  minArgs: 1,
  exactSubcommands: true,
  subcommands: [
    addr,
    move,
    resize,
    print,
    list,
    get,
    set,
    mknode,
    rm,
    header,
    bootcpu,
    memory,
    rsvmem,
    chosen,
    apply,
    checksign,
  ],
  run(firmware) {
    requireWorkingFdt(firmware);
    return USAGE;
  },
});

export const fdtCommands: CommandGroup = { title: 'Devicetree', commands: [fdt] };
