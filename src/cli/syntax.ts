import type { FlagGroup } from './flag-group.ts';

/** What one form of the command line takes: a run of the board, or a tool. */
export interface Syntax {
  readonly usage: string;
  readonly tools?: readonly { readonly name: string; readonly summary: string }[];
  readonly groups: readonly FlagGroup[];
  readonly examples: readonly (readonly [commandLine: string, explanation: string])[];
}

const GENERAL: FlagGroup = {
  title: 'General',
  flags: {
    help: { type: 'boolean', alias: 'h', describe: 'Show this help' },
    version: { type: 'boolean', describe: 'Show the version' },
  },
};

export const allGroups = ({ groups }: Syntax): FlagGroup[] => [...groups, GENERAL];
