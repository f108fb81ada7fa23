import type { CommandGroup } from '../../shell/command.ts';
import { crosec } from './crosec.ts';
import { tpm2 } from './tpm2.ts';

export const securityCommands: CommandGroup = {
  title: 'TPM and embedded controller',
  commands: [tpm2, { ...tpm2, name: 'tpm' }, crosec],
};
