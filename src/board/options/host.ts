import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { BoardError, onHost } from '../../../lib/errors.ts';
import type { HostAccess } from '../../../state/host.ts';
import type { Setup } from '../setup.ts';
import { integerFlag, switchFlag, valueFlag } from './flag.ts';
import { BOOLEAN, kind, WHOLE } from './kinds.ts';
import { defineOption, type OptionGroup, type OptionValues } from './option.ts';

const OPTIONS = {
  /** Keeps every write in memory, so that no host file changes. */
  snapshot: defineOption({
    kind: BOOLEAN,
    flags: { snapshot: switchFlag('Keep writes in memory; change no file') },
    fromFlags: ({ snapshot }) => snapshot,
  }),
  /**
   * The host files that scripts, and file names in the tree, can reach: those below one folder, all (`true`), or
   * none, which is the library's default. Files that other options name are always reached.
   */
  hostfs: defineOption({
    kind: kind<string | boolean>('a folder, true or false', (value) => ['string', 'boolean'].includes(typeof value)),
    flags: {
      hostfs: valueFlag('Confine scripts to the host files in this folder'),
      'no-hostfs': switchFlag('Let scripts reach no host files'),
    },
    fromFlags({ hostfs: folder, 'no-hostfs': none }) {
      if (none && folder !== undefined) throw new BoardError('give --hostfs or --no-hostfs, not both');
      return folder ?? !none;
    },
  }),
  /** Seeds everything random on the board. */
  seed: defineOption({
    kind: WHOLE,
    flags: { seed: integerFlag('seed', 'Seed everything random, to repeat a run') },
    fromFlags: ({ seed }) => seed,
  }),
};

export type HostOptions = OptionValues<typeof OPTIONS>;

/** What the board gets from the host that it runs on. */
export const HOST: OptionGroup<HostOptions> = { heading: 'Board', options: OPTIONS, apply: applyHost };

function applyHost({ snapshot, hostfs, seed }: HostOptions, setup: Setup): void {
  if (snapshot) setup.snapshot = true;
  if (hostfs !== undefined) setup.hostAccess = hostAccess(hostfs, setup.folder);
  if (seed !== undefined) setup.seed = seed;
}

function hostAccess(hostfs: string | boolean, folder: string): HostAccess {
  if (typeof hostfs !== 'string') return hostfs ? { folder, confined: false } : undefined;
  const root = resolve(folder, hostfs);
  if (!onHost(`cannot open ${hostfs}`, () => statSync(root)).isDirectory()) {
    throw new BoardError(`${hostfs} is not a folder`, 'ENOTDIR');
  }
  return { folder: root, confined: true };
}
