import type { ByteString } from '../../../lib/bytes.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import { askLine } from '../../console/line-editor.ts';
import { SETTINGS } from '../../env/callbacks.ts';
import { refusalOf } from '../../env/environment.ts';
import { importEntries } from '../../env/import.ts';
import { restoreDefaults } from '../../env/persistence.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import { completeVariable } from '../../shell/completion.ts';
import type { Status } from '../../shell/eventually.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { letters, withMode } from '../../shell/flags.ts';
import { SET_EFI_MODE, setEfi } from './efi.ts';

function assign(firmware: Firmware, name: ByteString, value: ByteString | undefined, { force = false } = {}): Status {
  firmware.env.assign({ name, value, force, typed: true });
  return firmware.slots.get(SETTINGS).awaitsEnter ? waitForEnter(firmware) : 0;
}

/** After a change of the baud rate. */
async function waitForEnter({ console, slots }: Firmware): Promise<number> {
  slots.get(SETTINGS).awaitsEnter = false;
  // Nobody sits at a pipe to change its speed.
  while (console.port.interactive && (await console.waitForInput())) {
    const key = String.fromCharCode(await console.readByte());
    if (key === '\r' || key === '\n') break;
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
  flags: withMode(letters({ '-f': 'change it even if it is read-only or write-once' }), SET_EFI_MODE),
  minArgs: 1,
  complete: completeVariable,
  run(firmware, args, { flags }) {
    if (flags.has('-e')) return setEfi(firmware, args, flags);
    const name = args[0];
    if (!name) return 0;
    const value = args.length > 2 ? args.slice(1).join(' ') : args[1];
    return assign(firmware, name, value, { force: flags.has('-f') });
  },
});

export const remove = defineCommand({
  name: 'delete',
  summary: 'delete variables',
  usage: '[-f] <name>...',
  flags: letters({ '-f': 'delete them even if they are read-only or write-once' }),
  complete: completeVariable,
  run({ env }, names, { flags }) {
    const force = flags.has('-f');
    let status = 0;
    for (const name of names) {
      const exists = env.get(name) !== undefined;
      const refusal = refusalOf(() => env.update({ name, value: undefined, force, typed: true }));
      if (!exists || refusal) status = 1;
    }
    return status;
  },
});

export const reset = defineCommand({
  name: 'default',
  summary: 'put variables back to their default values',
  usage: ['[-f] [-k] -a', '[-f] [-k] <name>...'],
  flags: letters({
    '-a': 'all of them',
    '-f': 'read-only and write-once ones too',
    '-k': 'keep those that have no default',
  }),
  complete: completeVariable,
  run({ env, console, profile }, names, { flags }) {
    const all = flags.has('-a');
    const hasNames = names.length > 0;
    if (all === hasNames) return USAGE;
    const replace = !flags.has('-k');
    if (all) console.println('## Resetting to default environment');
    if (all && replace) restoreDefaults(env);
    else importEntries(env, profile.defaultEnv, { names, replace, force: flags.has('-f') });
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
