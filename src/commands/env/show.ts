import type { ByteString } from '../../../lib/bytes.ts';
import { compileRegex } from '../../../lib/regex/index.ts';
import { formatVariables } from '../../env/format.ts';
import { capacity } from '../../env/image.ts';
import { selectedConfig } from '../../env/persistence.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import { splitOptions } from '../options.ts';
import { completeVariable } from './edit.ts';
import { printEfi } from './efi.ts';

export const print = defineCommand({
  name: 'print',
  summary: 'show variables',
  usage: ['[-a | <name>...]', '-e [-guid <guid>] [-n] [<name>...]'],
  details: '-a  also list the names that begin with a dot\n-e  UEFI variables\n-n  without their values',
  repeatable: true,
  complete: completeVariable,
  run(firmware, args) {
    const { env, console } = firmware;
    if (args[0] === '-e') return printEfi(firmware, args.slice(1));
    const all = args[0]?.startsWith('-a');
    const names = all ? args.slice(1) : args;
    if (names.length === 0) {
      const text = formatVariables(
        env.variables().filter(([name]) => all || !name.startsWith('.')),
        '\n',
      );
      console.println(`${text}\nEnvironment size: ${text.length + 1}/${capacity(selectedConfig(firmware))} bytes`);
    }
    for (const name of names) {
      const value = env.get(name);
      console.println(value === undefined ? `## Error: "${name}" not defined` : `${name}=${value}`);
    }
    return names.filter((name) => env.get(name) === undefined).length;
  },
});

export const exists = defineCommand({
  name: 'exists',
  summary: 'succeed if a variable is set',
  usage: '<name>',
  minArgs: 1,
  complete: completeVariable,
  run: ({ env }, [name = '']) => (env.get(name) === undefined ? 1 : 0),
});

export const grep = defineCommand({
  name: 'grep',
  summary: 'show the variables that contain any of some texts',
  usage: '[-e] [-n | -v | -b] <text>...',
  details:
    '-e  the texts are regular expressions\n-n  search the names\n-v  search the values\n-b  search both (the default)',
  minArgs: 1,
  complete: completeVariable,
  run({ env, console }, args) {
    const options = splitOptions(args, 'envb-');
    if (!options) return USAGE;
    const scope = options.letters.replaceAll('e', '').at(-1);
    const tests = options.operands.map((pattern): ((text: ByteString) => unknown) => {
      if (!options.letters.includes('e')) return (text) => text.includes(pattern);
      const regex = compileRegex(pattern);
      return (text) => regex.match(text);
    });
    const matches = (text: ByteString): boolean => tests.length === 0 || tests.some((test) => test(text));
    const found = env
      .variables()
      .filter(([name, value]) => (scope !== 'v' && matches(name)) || (scope !== 'n' && matches(value)));
    console.print(formatVariables(found, '\n'));
    return found.length ? 0 : 1;
  },
});
