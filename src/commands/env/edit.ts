import type { ByteString } from '../../../lib/bytes.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import { askLine } from '../../console/line-editor.ts';
import { SETTINGS } from '../../env/callbacks.ts';
import { importEntries } from '../../env/import.ts';
import { restoreDefaults } from '../../env/persistence.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { splitOptions } from '../options.ts';
import { setEfi } from './efi.ts';

export const completeVariable = ({ env }: Firmware): ByteString[] => env.names();

function assign(firmware: Firmware, name: ByteString, value: ByteString | undefined, force = false) {
  const status = firmware.env.assign({ name, value, force, typed: true }) ? 0 : 1;
  return firmware.slots.get(SETTINGS).awaitsEnter ? waitForEnter(firmware) : status;
}

async function waitForEnter({ console, slots }: Firmware): Promise<number> {
  slots.get(SETTINGS).awaitsEnter = false;
  // Nobody sits at a pipe to change its speed.
  while (console.port.interactive && (await console.waitForInput())) {
    if ('\r\n'.includes(String.fromCharCode(await console.readByte()))) break;
  }
  return 0;
}

export const set = defineCommand({
  name: 'set',
  summary: 'set a variable, or delete it when no value is given',
  usage: [
    '[-f] <name> [<value>...]',
    '-e [-guid <guid>] [-nv] [-bs] [-rt] [-at] [-a] [-i <address>:<size>] [-v] <name> [<value>...]',
  ],
  details: [
    '-f  change it even if it is read-only or write-once',
    '-e  a UEFI variable. A word of its value is text, =0x and a number, or =H and bytes in hex',
    '-nv, -bs, -rt, -at  its attributes: non-volatile, boot services, run time, authenticated',
    '-a  append',
    '-i  take the value from memory',
    '-v  show what is written',
  ].join('\n'),
  minArgs: 1,
  complete: completeVariable,
  run(firmware, args) {
    if (args[0] === '-e') return setEfi(firmware, args.slice(1));
    const options = splitOptions(args, 'f');
    if (!options) return USAGE;
    const [name, ...words] = options.operands;
    if (!name) return 0;
    return assign(firmware, name, words.length ? words.join(' ') : undefined, options.letters !== '');
  },
});

export const remove = defineCommand({
  name: 'delete',
  summary: 'delete variables',
  usage: '[-f] <name>...',
  details: '-f  delete them even if they are read-only or write-once',
  complete: completeVariable,
  run({ env }, args) {
    const options = splitOptions(args, 'f');
    if (!options) return USAGE;
    const force = options.letters !== '';
    const deleted = options.operands.filter(
      (name) => env.get(name) !== undefined && !env.update({ name, value: undefined, force, typed: true }),
    );
    return deleted.length === options.operands.length ? 0 : 1;
  },
});

export const reset = defineCommand({
  name: 'default',
  summary: 'put variables back to their default values',
  usage: ['[-f] [-k] -a', '[-f] [-k] <name>...'],
  details: '-a  all of them\n-f  read-only and write-once ones too\n-k  keep those that have no default',
  complete: completeVariable,
  run({ env, console, profile }, args) {
    const options = splitOptions(args, 'afk');
    if (!options || options.letters.includes('a') === options.operands.length > 0) return USAGE;
    const { letters, operands: names } = options;
    const replace = !letters.includes('k');
    if (names.length === 0) console.println('## Resetting to default environment');
    if (names.length === 0 && replace) restoreDefaults(env);
    else importEntries(env, profile.defaultEnv, { names, replace, force: letters.includes('f') });
    return 0;
  },
});

export const ask = defineCommand({
  name: 'ask',
  summary: 'ask for the value of a variable',
  usage: '<name> [<message>...] [<length>]',
  details: 'The length is decimal. An empty answer deletes the variable.',
  minArgs: 1,
  repeatable: true,
  complete: completeVariable,
  async run(firmware, [name = '', ...words]) {
    const length = parseStrict(words.at(-1) ?? '', 10);
    const message = length === undefined ? words : words.slice(0, -1);
    const prompt = message.length ? `${message.join(' ')} ` : `Please enter '${name}': `;
    const answer = await askLine(firmware.console, { prompt });
    return assign(firmware, name, answer?.slice(0, length) || undefined);
  },
});

export const edit = defineCommand({
  name: 'edit',
  summary: 'edit a variable on the command line',
  usage: '<name>',
  minArgs: 1,
  maxArgs: 1,
  complete: completeVariable,
  async run(firmware, [name = '']) {
    const answer = await askLine(firmware.console, { prompt: 'edit: ', initial: firmware.env.get(name) ?? '' });
    return answer === undefined ? 1 : assign(firmware, name, answer || undefined);
  },
});
