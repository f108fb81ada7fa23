import { type Command, defineCommand } from '../../shell/command.ts';
import { findCommand } from '../../shell/command-table.ts';
import { formatUsage } from '../../shell/usage.ts';

const NAME_WIDTH = 10;

export const help = defineCommand({
  name: 'help',
  summary: 'list the commands, or explain some',
  usage: '[<command>...]',
  repeatable: true,
  complete: ({ shell }) => shell.commands.map(({ name }) => name).sort(),
  run({ console, shell }, words) {
    if (words.length === 0) {
      const sorted = shell.commands.toSorted((a, b) => (a.name < b.name ? -1 : 1));
      for (const { name, summary } of sorted) console.println(`${name.padEnd(NAME_WIDTH)}- ${summary}`);
    }
    let status = 0;
    for (const word of words) {
      const command = findCommand(shell.commands, word);
      if (command) {
        console.print(formatUsage(command));
      } else {
        console.print(`Unknown command '${word}' - try 'help' without arguments for list of all known commands\n\n`);
        status = 1;
      }
    }
    return status;
  },
});

export const questionMark: Command = { ...help, name: '?', summary: "the same as 'help'" };
