import { DEFAULT_MAX_RESETS } from '../../board/life-cycle.ts';
import { choiceFlag, type FlagValues, integerFlag, switchFlag, valueFlag } from '../../board/options/flag.ts';
import { defineFlags } from '../flag-group.ts';
import { TERMINAL_MODES } from '../stdio-port.ts';

const flags = {
  command: valueFlag('Run these commands and exit with the last status', 'c'),
  script: valueFlag('Run a plain-text script or a script image, and exit'),
  boot: switchFlag('Run the boot, and exit', 'b'),
  interactive: switchFlag('Stay at the prompt after -c, --script or -b', 'i'),
  terminal: choiceFlag(TERMINAL_MODES, 'Terminal mode; in raw, Ctrl-C stops only the command', 't'),
  quiet: switchFlag('Print no banner', 'q'),
  verbose: switchFlag('Say on standard error which files the board uses', 'v'),
  reboot: switchFlag('Restart the board on reset instead of exiting'),
  'max-resets': integerFlag(
    'max-resets',
    `End a boot loop after this many resets (${DEFAULT_MAX_RESETS}; 0 for never)`,
  ),
} as const;

export type RunValues = FlagValues<typeof flags>;

export const runFlags = defineFlags({ title: 'Running', flags });
