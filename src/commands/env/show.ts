import type { ByteString } from '../../../lib/bytes.ts';
import { compileRegex } from '../../../lib/regex/index.ts';
import { formatVariables } from '../../env/format.ts';
import { capacity } from '../../env/image.ts';
import { selectedConfig } from '../../env/persistence.ts';
import { defineCommand } from '../../shell/command.ts';
import { completeVariable } from '../../shell/completion.ts';
import { letters, withMode, wordAt } from '../../shell/flags.ts';
import { PRINT_EFI_MODE, printEfi } from './efi.ts';

export const print = defineCommand({
  name: 'print',
  summary: 'show variables',
  usage: ['[-a | <name>...]', '-e [-guid <guid>] [-n] [<name>...]'],
  flags: withMode(wordAt(0, { '-a': 'also list the names that begin with a dot' }, { byPrefix: true }), PRINT_EFI_MODE),
  repeatable: true,
  complete: completeVariable,
  run(firmware, names, { flags }) {
    const { env, console } = firmware;
    if (flags.has('-e')) return printEfi(firmware, names, flags);
    if (names.length === 0) {
      const listed = env.variables().filter(([name]) => flags.has('-a') || !name.startsWith('.'));
      const text = formatVariables(listed, '\n');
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
  flags: letters({
    '-e': 'the texts are regular expressions',
    '-n': 'look only in the names',
    '-v': 'look only in the values',
    '-b': 'look in either, as without a flag',
    '--': 'what follows is a text, even if it begins with -',
  }),
  minArgs: 1,
  complete: completeVariable,
  run({ env, console }, texts, { flags }) {
    const scope = flags.among('-n', '-v', '-b', '--').at(-1);
    const tests = texts.map((pattern): ((text: ByteString) => unknown) => {
      if (!flags.has('-e')) return (text) => text.includes(pattern);
      const regex = compileRegex(pattern);
      return (text) => regex.match(text);
    });
    const matches = (text: ByteString): boolean => tests.length === 0 || tests.some((test) => test(text));
    const found = env
      .variables()
      .filter(([name, value]) => (scope !== '-v' && matches(name)) || (scope !== '-n' && matches(value)));
    console.print(formatVariables(found, '\n'));
    return found.length ? 0 : 1;
  },
});
