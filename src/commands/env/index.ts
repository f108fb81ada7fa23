import { type CommandGroup, defineCommand } from '../../shell/command.ts';
import { run } from '../shell/run.ts';
import { ask, edit, remove, reset, set } from './edit.ts';
import { exportCommand, importCommand } from './exchange.ts';
import { callbacks, flags } from './rules.ts';
import { exists, grep, print } from './show.ts';
import { erase, info, load, save, select } from './storage.ts';

const env = defineCommand({
  name: 'env',
  summary: 'work with the environment',
  repeatable: true,
  subcommands: [
    ask,
    callbacks,
    reset,
    remove,
    edit,
    erase,
    exists,
    exportCommand,
    flags,
    grep,
    importCommand,
    info,
    load,
    print,
    run,
    save,
    select,
    set,
  ],
});

/** `setenv` is `env set`, and so on. */
const shorthands = [ask, edit, erase, grep, print, save, set].map((command) => ({
  ...command,
  name: `${command.name}env`,
}));

export const envCommands: CommandGroup = { title: 'Environment', commands: [env, ...shorthands] };
