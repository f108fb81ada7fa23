// What U-Boot's ext4 driver prints, and what it cannot do.
import type { ByteString } from '../../../lib/bytes.ts';
import { WARNING } from '../../../lib/events.ts';
import type { Machine } from '../../console/machine.ts';
import type { Mount } from '../../storage/fs/mount.ts';

export function warnIfExt4({ events }: Machine, { filesystem }: Mount, what: string): void {
  if (filesystem.type !== 'ext4') return;
  const message = `${what} works on ext4 here, but fails in U-Boot`;
  events.emit(WARNING, { rule: 'ext4-beyond-u-boot', message, fix: 'Keep it out of scripts that a board will run.' });
}

/** Runs what creates or replaces `path`, and prints the lines that U-Boot prints on the way. */
export function withProgress(machine: Machine, mount: Mount, path: ByteString, create: () => void): void {
  const { filesystem } = mount;
  const replaces = filesystem.type === 'ext4' && filesystem.stat(path, { followLinks: false }) !== undefined;
  create();
  const journalLine = filesystem.hasFeature?.('has_journal') ? 'update journal finished\n' : '';
  const deletion = replaces ? `file found, deleting\n${journalLine}` : '';
  machine.console.print(deletion + journalLine);
  if (filesystem.hasFeature?.('metadata_csum')) warnIfExt4(machine, mount, 'a write with the metadata_csum feature on');
}
