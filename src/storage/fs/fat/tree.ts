import type { ByteString } from '../../../../lib/bytes.ts';
import { BoardError } from '../../../../lib/errors.ts';
import type { FileKind } from '../filesystem.ts';
import { notFound, type PathTree, resolvePath, splitPath } from '../path.ts';
import type { Clusters } from './clusters.ts';
import { Directory } from './directory.ts';
import { damaged } from './geometry.ts';
import { normalizeName, toUnicode } from './names.ts';
import type { Entry } from './slots.ts';

/** A file or directory, with the way that led to it. The root has neither entry nor parent. */
export interface Node {
  readonly entry?: Entry;
  readonly parent?: Node;
}

/** The last name of a path, in the directory that holds it or would hold it. */
export interface Location {
  readonly parent: Node;
  readonly directory: Directory;
  readonly name: string;
  readonly entry: Entry | undefined;
}

/** Finds things by path. Both kinds of slash separate names. */
export class Tree implements PathTree<Node> {
  readonly root: Node = {};
  readonly #directories = new Map<number, Directory>();

  constructor(readonly clusters: Clusters) {}

  kind({ entry }: Node): FileKind {
    return entry && !entry.isDirectory ? 'file' : 'directory';
  }

  lookup(parent: Node, name: ByteString): Node | undefined {
    const entry = this.directory(parent).find(toUnicode(name));
    return entry && { entry, parent };
  }

  readLink(): never {
    throw new BoardError('FAT has no symbolic links');
  }

  resolve(path: ByteString): Node | undefined {
    // A slash at the end asks for a directory.
    return resolvePath(this, path.replaceAll('\\', '/').replace(/\/$/, '/.'));
  }

  resolveDirectory(path: ByteString): Node {
    const node = this.resolve(path);
    if (!node) throw notFound(path);
    if (this.kind(node) !== 'directory') throw new BoardError(`${path}: not a directory`, 'ENOTDIR');
    return node;
  }

  locate(path: ByteString): Location {
    const names = splitPath(path.replaceAll('\\', '/'));
    const last = names.pop();
    if (last === undefined) throw new BoardError('the root directory cannot be changed');
    const parent = this.resolveDirectory(names.join('/'));
    const directory = this.directory(parent);
    const name = normalizeName(last);
    return { parent, directory, name, entry: directory.find(name) };
  }

  directory({ entry }: Node): Directory {
    if (entry?.cluster === 0) throw damaged('a directory has no clusters');
    const cluster = entry?.cluster ?? this.clusters.geometry.rootCluster;
    const directory = this.#directories.get(cluster) ?? new Directory(this.clusters, cluster);
    this.#directories.set(cluster, directory);
    return directory;
  }

  /** To be called when the clusters of `entry` are freed. */
  forget(entry: Entry): void {
    if (entry.isDirectory) this.#directories.delete(entry.cluster);
  }
}
