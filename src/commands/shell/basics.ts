import { parseDecimal } from '../../../lib/parse-number.ts';
import { defineCommand } from '../../shell/command.ts';
import { wordAt } from '../../shell/flags.ts';
import { LeaveScript } from '../../shell/status.ts';
import { SHELL_STATE } from '../../shell/variables.ts';

export const echo = defineCommand({
  name: 'echo',
  summary: 'print words, with a space between them',
  usage: '[-n] [<word>...]',
  flags: wordAt(0, { '-n': 'leave out the newline' }),
  repeatable: true,
  run({ console }, words, { flags }) {
    const text = words.join(' ');
    console.print(flags.has('-n') ? text : `${text}\n`);
  },
});

export const succeed = defineCommand({ name: 'true', summary: 'succeed', repeatable: true, run: () => 0 });

export const fail = defineCommand({ name: 'false', summary: 'fail', repeatable: true, run: () => 1 });

export const exit = defineCommand({
  name: 'exit',
  summary: 'leave the innermost running script',
  usage: '[<status>]',
  details: 'The status is decimal, and 0 if it is left out.',
  maxArgs: 1,
  repeatable: true,
  run(_, [status = '0']) {
    const asInt32 = parseDecimal(status) | 0;
    return new LeaveScript(Math.max(0, asInt32));
  },
});

export const showvar = defineCommand({
  name: 'showvar',
  summary: "list the shell's own variables, which name=value sets",
  usage: '[<name>...]',
  details: 'With no name, prints them all. The status counts the names that are not set.',
  repeatable: true,
  run({ console, slots }, names) {
    const { locals } = slots.get(SHELL_STATE);
    for (const name of names.length > 0 ? names : locals.keys()) {
      console.println(locals.has(name) ? `${name}=${locals.get(name)}` : `## Error: "${name}" not defined`);
    }
    return names.filter((name) => !locals.has(name)).length;
  },
});
