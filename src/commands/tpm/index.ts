import type { CommandGroup } from '../../shell/command.ts';

export const tpmCommands: CommandGroup = { title: 'TPM', commands: [] };
