import { readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Hardware } from '../../../drivers/model/driver.ts';
import { type ByteString, encodeUtf8 } from '../../../lib/bytes.ts';
import { attempt, BoardError, onHost } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import type { DirectoryEntry, FileInfo, Filesystem, OpenFile } from './filesystem.ts';
import { HostFile, heldPaths } from './host-file.ts';

export const HOSTFS_TYPE = 'sandbox';

/** The host's own files. As in U-Boot's sandbox, they can be read and written, but not removed, renamed or cut. */
export class HostFilesystem implements Filesystem {
  readonly type = HOSTFS_TYPE;

  constructor(private readonly hardware: Hardware) {}

  /** By name, so that a run does not depend on the host's order. */
  list(path: ByteString): DirectoryEntry[] {
    const directory = path === '/' ? this.hardware.host.top : path;
    const folder = new HostFile(this.hardware, directory).path;
    const found = onHost(`cannot list ${path}`, () => readdirSync(folder, { withFileTypes: true }));
    const links = new Set(found.filter((entry) => entry.isSymbolicLink()).map(({ name }) => name));
    const held = heldPaths(this.hardware).filter((file) => dirname(file) === folder);
    const names = new Set(['.', '..', ...found.map(({ name }) => name), ...held.map((file) => basename(file))]);
    return [...names].sort().map((hostName) => {
      const name = encodeUtf8(hostName);
      // What lies outside the host folder shows no size.
      const reached = attempt(() => this.stat(`${directory}/${name}`));
      const info = reached instanceof BoardError ? undefined : reached;
      const kind = links.has(hostName) ? 'symlink' : (info?.kind ?? (name === '..' ? 'directory' : 'other'));
      return { name, kind, size: info?.size ?? 0 };
    });
  }

  stat(path: ByteString): FileInfo | undefined {
    return new HostFile(this.hardware, path).stat();
  }

  open(path: ByteString): OpenFile {
    const file = new HostFile(this.hardware, path);
    const info = file.stat();
    if (!info) throw new BoardError(`${path}: no such file`, 'ENOENT');
    if (info.kind !== 'file') throw new BoardError(`** Unable to read file ${path} **`, 'EIO');
    return { size: info.size, read: (offset, into) => file.read(offset, into) };
  }

  /** Unlike on a disk, a longer file keeps its tail. */
  writeFile(path: ByteString, data: Uint8Array, offset: number): void {
    const file = new HostFile(this.hardware, path);
    file.write(offset, data);
    if (offset > 0 || file.stat()?.size === data.length) return;
    const message = `${path} keeps its old bytes after the ${data.length} that were saved: hostfs never shortens a file`;
    this.hardware.events.emit(WARNING, { rule: 'hostfs-tail', message, fix: 'Delete the file on the host first.' });
  }
}
