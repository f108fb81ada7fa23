import type { CommandGroup } from '../../shell/command.ts';

export const shellCommands: CommandGroup = { title: 'Shell', commands: [] };
