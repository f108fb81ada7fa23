import type { CommandGroup } from '../../shell/command.ts';

export const crosEcCommands: CommandGroup = { title: 'Chrome OS EC', commands: [] };
