import { lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { BoardError, onHost } from '../lib/errors.ts';

/** Where the paths in a script lead: anywhere from `folder`, only below it, or nowhere. */
export type HostAccess = { readonly folder: string; readonly confined: boolean } | undefined;

const MAX_LINKS = 40;

/** The board's only way to name a host file. */
export class Host {
  /** `images` are the files that options name, by the name that the tree has for them. They are always allowed. */
  constructor(
    private readonly access: HostAccess,
    private readonly images: ReadonlyMap<string, string | Uint8Array> = new Map(),
  ) {}

  /** The highest folder that a script can list. */
  get top(): string {
    return this.access?.confined ? '.' : '/';
  }

  /** The absolute path of a file that a script names, if the board may reach it. */
  resolve(path: string): string {
    if (!this.access) throw new BoardError('host files are turned off', 'EACCES');
    const { folder, confined } = this.access;
    if (!confined) return resolve(folder, path);
    const root = onHost(`cannot open ${folder}`, () => realpathSync(folder));
    const real = onHost(`cannot open ${path}`, () => followLinks(resolve(root, path), MAX_LINKS));
    const inside = relative(root, real);
    if (inside.split(sep)[0] === '..' || isAbsolute(inside)) {
      throw new BoardError(`${path} is outside the host folder`, 'EACCES');
    }
    return real;
  }

  /** A file that an option named. */
  named(name: string): string | Uint8Array | undefined {
    return this.images.get(name);
  }

  /** What backs a device whose node names a file. Undefined when the board has no host files. */
  image(name: string): string | Uint8Array | undefined {
    return this.named(name) ?? (this.access && this.resolve(name));
  }
}

/** Like realpath, but also for a file that is yet to be created, and through a link to one. */
function followLinks(path: string, linksLeft: number): string {
  if (path === dirname(path)) return path;
  if (linksLeft === 0) throw new BoardError('too many levels of symbolic links', 'ELOOP');
  const real = join(followLinks(dirname(path), linksLeft), basename(path));
  if (!lstatSync(real, { throwIfNoEntry: false })?.isSymbolicLink()) return real;
  return followLinks(resolve(dirname(real), readlinkSync(real)), linksLeft - 1);
}
