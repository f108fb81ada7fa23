import { closeSync, existsSync, fsyncSync, openSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { BoardError, onHost } from '../lib/errors.ts';

/** Never a file that exists: that may be the user's, or another board's that writes at the same moment. */
function createSibling(target: string, mode: number | undefined): [path: string, descriptor: number] {
  for (let number = 1; ; number++) {
    const path = `${target}.new${number}`;
    try {
      return [path, openSync(path, 'wx', mode)];
    } catch (thrown) {
      if ((thrown as NodeJS.ErrnoException).code !== 'EEXIST') throw thrown;
    }
  }
}

/** Opens a new file beside `path` for `use`, which returns whether it is to replace `path`. */
function withSibling(path: string, use: (descriptor: number) => boolean): void {
  onHost(`cannot write ${path}`, () => {
    // A link stays a link, and the file keeps its permissions.
    const target = existsSync(path) ? realpathSync(path) : path;
    const old = statSync(target, { throwIfNoEntry: false });
    if (old && !old.isFile()) throw new BoardError(`cannot write ${path}: not a regular file`);
    const [sibling, descriptor] = createSibling(target, old?.mode);
    let renamed = false;
    try {
      if (!use(descriptor)) return;
      fsyncSync(descriptor);
      renameSync(sibling, target);
      renamed = true;
    } finally {
      closeSync(descriptor);
      if (!renamed) rmSync(sibling);
    }
  });
}

/** Whoever reads `path`, even after a crash, finds either its old contents or all that `write` wrote. */
export function replaceFile(path: string, write: (descriptor: number) => void): void {
  withSibling(path, (descriptor) => {
    write(descriptor);
    return true;
  });
}

/** Fails now if `replaceFile` would, before there is anything to lose. */
export function checkReplaceable(path: string): void {
  withSibling(path, () => false);
}
