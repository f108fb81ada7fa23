import { bootCounter } from '../../boot/bootcount.ts';
import { defineCommand } from '../../shell/command.ts';

export const bootcount = defineCommand({
  name: 'bootcount',
  summary: 'show or reset the boot counter',
  details: 'A counter in the environment reads as 0, and is not saved, unless upgrade_available is set.',
  maxArgs: 1,
  subcommands: [
    {
      name: 'print',
      summary: 'show how many boots have been counted',
      run: (firmware) => firmware.console.println(String(bootCounter(firmware).load())),
    },
    {
      name: 'reset',
      summary: 'set the count to 0',
      run: (firmware) => bootCounter(firmware).store(0),
    },
  ],
});
