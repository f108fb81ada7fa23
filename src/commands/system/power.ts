import { type Command, defineCommand } from '../../shell/command.ts';
import { RunEnded } from '../../shell/ending.ts';
import { wordAt } from '../../shell/flags.ts';

export const reset = defineCommand({
  name: 'reset',
  summary: 'reset the board',
  usage: '[-w]',
  details: 'This ends the run, unless the board was started with --reboot.',
  flags: wordAt(0, { '-w': 'a warm reset, which is the same here' }),
  maxArgs: 1,
  run({ console }) {
    console.println('resetting ...');
    throw new RunEnded('reset');
  },
});

export const poweroff = defineCommand({
  name: 'poweroff',
  summary: 'turn the board off',
  maxArgs: 0,
  run({ console }) {
    console.println('poweroff ...');
    throw new RunEnded('poweroff');
  },
});

function crash(name: string, summary: string, message: string): Command {
  return {
    name,
    summary,
    maxArgs: 0,
    run({ console }) {
      console.println(`\n${message}\nresetting ...`);
      throw new RunEnded('reset');
    },
  };
}

export const exception = defineCommand({
  name: 'exception',
  summary: 'crash the firmware, which resets the board',
  subcommands: [
    crash('sigsegv', 'as by a bad address', 'Segmentation violation'),
    crash('undefined', 'as by a bad instruction', 'Illegal instruction'),
  ],
});
