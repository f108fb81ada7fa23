import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import type { FileKind } from './filesystem.ts';

/** As many as Linux follows in one path. */
const MAX_LINKS = 40;

/** What path walking needs to know of a filesystem. */
export interface PathTree<Node> {
  readonly root: Node;
  kind(node: Node): FileKind;
  /** Never asked for `.` or `..`. */
  lookup(directory: Node, name: ByteString): Node | undefined;
  readLink(link: Node): ByteString;
}

export function notFound(path: ByteString): BoardError {
  return new BoardError(`${path}: no such file or directory`, 'ENOENT');
}

/** The names in a path, `.` and `..` included. The root has none. */
export function splitPath(path: ByteString): ByteString[] {
  return path.split('/').filter((name) => name !== '');
}

/**
 * The node at `path`, following every symbolic link; an absolute link starts again at the root of `tree`.
 * Undefined when a name is missing, or is looked up in something that is not a directory.
 */
export function resolvePath<Node>(tree: PathTree<Node>, path: ByteString): Node | undefined {
  const pending = splitPath(path).reverse();
  const ancestors: Node[] = [];
  let node = tree.root;
  let links = 0;
  for (let name = pending.pop(); name !== undefined; name = pending.pop()) {
    if (tree.kind(node) !== 'directory') return undefined;
    if (name === '..') node = ancestors.pop() ?? tree.root;
    if (name === '.' || name === '..') continue;
    const child = tree.lookup(node, name);
    if (child === undefined) return undefined;
    if (tree.kind(child) !== 'symlink') {
      ancestors.push(node);
      node = child;
      continue;
    }
    links++;
    if (links > MAX_LINKS) throw new BoardError(`${path}: too many levels of symbolic links`, 'ELOOP');
    const target = tree.readLink(child);
    if (target === '') return undefined;
    if (target.startsWith('/')) {
      ancestors.length = 0;
      node = tree.root;
    }
    for (const part of splitPath(target).reverse()) pending.push(part);
  }
  return node;
}
