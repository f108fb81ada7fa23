import type { ByteString } from '../../../lib/bytes.ts';
import type { Machine } from '../../console/console.ts';
import { BlockVolume } from '../../disk/block-volume.ts';
import { readVolume } from '../../disk/volume.ts';
import { SUPERBLOCK_OFFSET } from '../../fs/ext4/superblock.ts';
import type { Mount } from '../../fs/mount.ts';

const COMPATIBLE_FEATURES = SUPERBLOCK_OFFSET + 0x5c;
const HAS_JOURNAL = 0x4;

/** Runs what creates or replaces `path`, and prints the lines that U-Boot's ext4 driver prints on the way. */
export function withProgress({ console }: Machine, mount: Mount, path: ByteString, create: () => void): void {
  const { filesystem, place } = mount;
  if (filesystem.type !== 'ext4' || !place) {
    create();
    return;
  }
  const features = readVolume(new BlockVolume(place.device, place.partition), COMPATIBLE_FEATURES, 1).readUInt8();
  const journalLine = features & HAS_JOURNAL ? 'update journal finished\n' : '';
  const replaces = filesystem.stat(path) !== undefined;
  create();
  console.print(replaces ? `file found, deleting\n${journalLine}${journalLine}` : journalLine);
}
