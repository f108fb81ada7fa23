import { closeSync, existsSync, fsyncSync, openSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { BoardError, onHost } from '../lib/errors.ts';

/** Opens a new file beside `path` for `use`, and removes it afterwards unless it has been renamed. */
function withSibling(path: string, use: (descriptor: number, sibling: string, target: string) => void): void {
  onHost(`cannot write ${path}`, () => {
    // A link stays a link, and the file keeps its permissions.
    const target = existsSync(path) ? realpathSync(path) : path;
    const old = statSync(target, { throwIfNoEntry: false });
    if (old && !old.isFile()) throw new BoardError(`cannot write ${path}: not a regular file`);
    const sibling = `${target}.new`;
    const descriptor = openSync(sibling, 'w', old?.mode);
    try {
      use(descriptor, sibling, target);
    } finally {
      closeSync(descriptor);
      rmSync(sibling, { force: true });
    }
  });
}

/** Whoever reads `path`, even after a crash, finds either its old contents or all that `write` wrote. */
export function replaceFile(path: string, write: (descriptor: number) => void): void {
  withSibling(path, (descriptor, sibling, target) => {
    write(descriptor);
    fsyncSync(descriptor);
    renameSync(sibling, target);
  });
}

/** Fails now if `replaceFile` would, before there is anything to lose. */
export function checkReplaceable(path: string): void {
  withSibling(path, () => undefined);
}
