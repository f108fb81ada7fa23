// What a boot method is, and what the methods that read a disk share.
import type { Range } from '../../../../dts/node.ts';
import type { ByteString } from '../../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../../lib/errors.ts';
import { MiB } from '../../../../lib/numbers.ts';
import type { Firmware } from '../../../shell/firmware.ts';
import { loadFile, type Mount, readFile } from '../../../storage/fs/mount.ts';
import { bootstdNode } from '../bootdevs.ts';
import { type Bootflow, type Finding, mountBootflow } from '../bootflow.ts';

export interface Bootmeth {
  readonly name: string;
  readonly description: string;
  /** A build has the method only if it has this command. */
  readonly needsCommand?: ByteString;
  findOnDisk?(firmware: Firmware, mount: Mount): Finding;
  findOnNetwork?(firmware: Firmware): Promise<Finding>;
  /** Returns only if no kernel started: with the status of the script or the command that it ran, or else 0. */
  boot(firmware: Firmware, bootflow: Bootflow): Promise<number>;
}

export const NOT_ON_NETWORK: Finding = { state: 'base', error: 'ENOENT' };

const LARGEST_FILE = 16 * MiB;

/** The folders that are searched. */
export function prefixes({ tree }: Firmware): ByteString[] {
  const listed = bootstdNode(tree)?.strings('filename-prefixes');
  return listed?.length ? listed : ['/', '/boot/'];
}

/** If none of them is there, the finding has the name of the last. */
export function firstFile({ filesystem }: Mount, paths: readonly ByteString[]): Finding & { filename: ByteString } {
  for (const filename of paths) {
    const info = attempt(() => filesystem.stat(filename));
    if (!(info instanceof BoardError) && info?.kind === 'file') return { state: 'ready', filename, size: info.size };
  }
  return { state: 'fs', error: 'ENOENT', filename: paths.at(-1) ?? '' };
}

/** Adds the name of the system, which `nameIn` finds in the file. A file that cannot be read is not ready. */
export function identified(mount: Mount, found: Finding, nameIn: (file: Buffer) => ByteString | undefined): Finding {
  if (found.state !== 'ready') return found;
  const file = attempt(() => readFile(mount, found.filename ?? '', LARGEST_FILE));
  if (file instanceof BoardError) return { ...found, state: 'file', error: file.code };
  return { ...found, os: nameIn(file) };
}

/** Loads the bootflow's file to the address in `variable`. */
export function loadOwnFile(firmware: Firmware, bootflow: Bootflow, variable: string): Range & { mount: Mount } {
  const mount = mountBootflow(firmware, bootflow);
  if (!mount) throw new BoardError('The filesystem has gone since it was scanned', 'ENODEV');
  const address = firmware.env.getHex(variable) ?? firmware.env.loadAddress;
  const size = loadFile(firmware, mount, bootflow.filename ?? '', { address });
  return { mount, address, size };
}
