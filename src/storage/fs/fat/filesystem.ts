import { type ByteString, encodeUtf8 } from '../../../../lib/bytes.ts';
import { BoardError } from '../../../../lib/errors.ts';
import { GiB } from '../../../../lib/numbers.ts';
import type { Volume } from '../../block/volume.ts';
import type { DirectoryEntry, FileInfo, Filesystem, MountOptions, OpenFile } from '../filesystem.ts';
import { notFound } from '../path.ts';
import { openRuns } from '../runs.ts';
import { type Chain, Clusters } from './clusters.ts';
import { damaged, type Geometry } from './geometry.ts';
import { DOT, DOT_DOT } from './names.ts';
import { ATTRIBUTE, type Entry, newSlot, withCluster, withContents, withName, withNameOf } from './slots.ts';
import { type Location, type Node, Tree } from './tree.ts';

const LARGEST_FILE = 4 * GiB - 1;

const isDirectory = (path: ByteString): BoardError => new BoardError(`${path}: is a directory`, 'EISDIR');
const shortChain = (path: ByteString): BoardError => damaged(`${path} is longer than its chain of clusters`);

/** Each change first checks all that can refuse it, then writes in the order that docs/fat.md promises. */
export class FatFilesystem implements Filesystem {
  readonly type = 'fat';
  readonly uuid: string;
  readonly #clusters: Clusters;
  readonly #tree: Tree;

  constructor(
    readonly volume: Volume,
    readonly geometry: Geometry,
    readonly options: MountOptions,
  ) {
    this.uuid = geometry.serial;
    this.#clusters = new Clusters(volume, geometry);
    this.#tree = new Tree(this.#clusters);
  }

  list(path: ByteString): DirectoryEntry[] {
    const node = this.#tree.resolveDirectory(path);
    const { entries } = this.#tree.directory(node);
    return entries.map((entry) => ({ name: encodeUtf8(entry.name), ...this.#info({ entry }) }));
  }

  stat(path: ByteString): FileInfo | undefined {
    const node = this.#tree.resolve(path);
    return node && this.#info(node);
  }

  open(path: ByteString): OpenFile {
    const node = this.#tree.resolve(path);
    if (!node) throw notFound(path);
    if (!node.entry || node.entry.isDirectory) throw isDirectory(path);
    const { cluster, size } = node.entry;
    const runs = this.#clusters.runs(this.#clusters.rows(cluster), size);
    const reached = runs.reduce((total, { length }) => total + length, 0);
    if (reached < size) throw shortChain(path);
    return openRuns(this.volume, size, runs);
  }

  writeFile(path: ByteString, data: Uint8Array, offset: number): void {
    const target = this.#locate(path);
    const { directory, entry } = target;
    const size = offset + data.length;
    if (entry?.isDirectory) throw isDirectory(path);
    if (offset > (entry?.size ?? 0)) throw new BoardError(`${path}: the offset is past the end of the file`);
    if (size > LARGEST_FILE) throw new BoardError(`${path}: a FAT file must be smaller than 4 GiB`, 'EFBIG');
    const count = this.#clusters.countFor(size);
    const now = this.options.now();
    const writeData = (chain: Chain, slot: Buffer): Buffer => {
      this.#clusters.write(chain, offset, data);
      return withContents(slot, chain[0] ?? 0, size, now);
    };
    if (entry) {
      const before = this.#clusters.chain(entry.cluster);
      if (before.length < this.#clusters.countFor(offset)) throw shortChain(path);
      const added = this.#clusters.findFree(count - before.length);
      const after = before.slice(0, count).concat(added);
      const slot = writeData(after, directory.slotOf(entry));
      this.#clusters.relink(before, after);
      this.#clusters.save();
      directory.update(entry, slot);
    } else {
      this.#create(target, count, (chain) => writeData(chain, newSlot(ATTRIBUTE.archive, 0, now)));
    }
  }

  mkdir(path: ByteString): void {
    const target = this.#locate(path);
    if (target.entry) throw new BoardError(`${path}: already exists`, 'EEXIST');
    this.#create(target, 1, (chain) => {
      const slot = newSlot(ATTRIBUTE.directory, chain[0] ?? 0, this.options.now());
      const parentSlot = withCluster(slot, dotDotCluster(target.parent));
      const dots = [withName(slot, DOT), withName(parentSlot, DOT_DOT)];
      this.#clusters.write(chain, 0, Buffer.concat(dots, this.geometry.clusterSize));
      return slot;
    });
  }

  remove(path: ByteString): void {
    const { directory, entry } = this.#locate(path);
    if (!entry) throw notFound(path);
    this.#free(entry, this.#chainToFree(entry, path));
    directory.delete(entry);
  }

  rename(from: ByteString, to: ByteString): void {
    const source = this.#locate(from);
    const { entry } = source;
    if (!entry) throw notFound(from);
    const target = this.#locate(to);
    if (target.entry === entry) return;
    for (let above: Node | undefined = target.parent; above; above = above.parent) {
      if (above.entry === entry) throw new BoardError(`${from}: cannot be moved into itself`);
    }
    const needsNewDotDot = entry.isDirectory && source.directory !== target.directory;
    const moved = needsNewDotDot ? this.#tree.directory({ entry }) : undefined;
    const slot = source.directory.slotOf(entry);
    if (target.entry) {
      if (target.entry.isDirectory && !entry.isDirectory) throw isDirectory(to);
      if (entry.isDirectory && !target.entry.isDirectory) throw new BoardError(`${to}: not a directory`, 'ENOTDIR');
      // As in U-Boot, the entry changes first, so the name always holds either the old file or the new one.
      const replaced = this.#chainToFree(target.entry, to);
      target.directory.update(target.entry, withNameOf(slot, target.directory.slotOf(target.entry)));
      this.#free(target.entry, replaced);
    } else {
      // U-Boot stores the new name in lower case.
      const name = target.name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
      this.#create({ ...target, name }, 0, () => slot);
    }
    const dotDot = moved?.find('..');
    if (moved && dotDot) moved.update(dotDot, withCluster(moved.slotOf(dotDot), dotDotCluster(target.parent)));
    source.directory.delete(entry);
  }

  #info(node: Node): FileInfo {
    return { kind: this.#tree.kind(node), size: node.entry?.size ?? 0 };
  }

  #locate(path: ByteString): Location {
    if (this.volume.readOnly) throw new BoardError('the FAT filesystem is read-only', 'EROFS');
    return this.#tree.locate(path);
  }

  /** Adds an entry with `count` new clusters. `fill` writes them, and returns the entry's short slot. */
  #create({ directory, name }: Location, count: number, fill: (chain: Chain) => Buffer): void {
    const placement = directory.place(name);
    const free = this.#clusters.findFree(placement.growth + count);
    const chain = free.slice(placement.growth);
    const slot = fill(chain);
    directory.grow(free.slice(0, placement.growth));
    this.#clusters.relink([], chain);
    this.#clusters.save();
    directory.add(placement, slot);
  }

  #chainToFree(entry: Entry, path: ByteString): Chain {
    const chain = this.#clusters.chain(entry.cluster);
    if (entry.isDirectory && chain.length > 0 && !this.#tree.directory({ entry }).isEmpty) {
      throw new BoardError(`${path}: directory is not empty`, 'ENOTEMPTY');
    }
    return chain;
  }

  #free(entry: Entry, chain: Chain): void {
    this.#clusters.relink(chain, []);
    this.#clusters.save();
    this.#tree.forget(entry);
  }
}

/** `..` names the root by 0, even on FAT32. */
function dotDotCluster(parent: Node): number {
  return parent.entry?.cluster ?? 0;
}
