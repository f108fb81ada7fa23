import { dirname, isAbsolute, join } from 'node:path';
import { type ByteString, decodeUtf8 } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';

/** Returns undefined for a file that does not exist. */
export type ReadFile = (path: string) => Uint8Array | undefined;

/** Finds the files that a source names. */
export class IncludeSearch {
  constructor(
    private readonly mainFile: string,
    private readonly read: ReadFile | undefined,
  ) {}

  /** Looks beside the file that asks, then beside the main file, then in the `include` folder there. */
  open(name: ByteString, askingFile: string): { path: string; bytes: Uint8Array } {
    const wanted = decodeUtf8(name);
    if (/[\0-\x1f]/.test(wanted)) throw new BoardError('a file name holds a control character');
    const home = dirname(this.mainFile);
    const folders = [...new Set([dirname(askingFile), home, join(home, 'include')])];
    const paths = isAbsolute(wanted) ? [wanted] : folders.map((folder) => join(folder, wanted));
    for (const path of paths) {
      const bytes = this.read?.(path);
      if (bytes) return { path, bytes };
    }
    throw new BoardError(`cannot find ${wanted}${isAbsolute(wanted) ? '' : ` in ${folders.join(' or ')}`}`);
  }
}
