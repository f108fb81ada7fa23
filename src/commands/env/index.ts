import type { CommandGroup } from '../../shell/command.ts';

export const envCommands: CommandGroup = { title: 'Environment', commands: [] };
