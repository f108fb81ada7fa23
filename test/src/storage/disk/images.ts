import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BlockDevice } from '../../../../drivers/block/block-device.ts';
import { Events } from '../../../../lib/events.ts';
import { Storage } from '../../../../state/storage.ts';
import { startBoard } from '../../../support/board.ts';
import { scratchFolder, sh } from '../../../support/tools.ts';

/** A board whose mmc 0 is disk.img, a sparse file that `script` has prepared. */
export async function boardWithDisk(size, script = '', options = {}) {
  const folder = scratchFolder();
  const host = (commands, input?) => sh(folder, commands, input);
  host(`truncate -s ${size} disk.img; ${script}`);
  const board = await startBoard({ mmc: ['disk.img'], hostfs: true, ...options }, folder);
  const path = join(folder, 'disk.img');
  return { board, folder, host, read: () => readFileSync(path), write: (bytes) => writeFileSync(path, bytes) };
}

/** Writes to it leave `bytes` alone. */
export function deviceOver(bytes) {
  const events = new Events();
  return new BlockDevice(
    { iface: 'mmc', number: 0 },
    new Storage(events, true).open({ name: 'disk', file: bytes, blank: 0 }),
    events,
  );
}

/** The table as sfdisk reads it. */
export const sfdiskTable = (host) => JSON.parse(host('sfdisk --json disk.img')).partitiontable;
