import type { CommandGroup } from '../../shell/command.ts';

export const diskCommands: CommandGroup = { title: 'Disks and partitions', commands: [] };
