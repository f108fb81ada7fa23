import { existsSync } from 'node:fs';
import { basename, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { applyOptions, type BoardOptions } from '../../board/options/index.ts';
import { type Image, Setup } from '../../board/setup.ts';
import type { ScratchFolder } from './scratch-folder.ts';
import { addFile, type StartingFiles } from './starting-files.ts';

/** With no option that picks a board, the first of these in the case's folder is the board. */
const USUAL_TREES = ['board.dtb', 'board.dts'];

class RecordingSetup extends Setup {
  readonly filesRead = new Set<string>();

  override read(file: Image): Uint8Array {
    if (typeof file === 'string') this.filesRead.add(file);
    return super.read(file);
  }
}

/** Turns options that name the user's files into options that can only write to the copies of a case. */
export class BoardFiles {
  /** For each image as the options name it, its path in the case's folder. */
  readonly #images = new Map<string, string>();
  readonly filesRead: ReadonlySet<string>;

  /** Fails on a bad option. Relative paths in `options` start from `folder`. */
  constructor(
    private readonly options: BoardOptions,
    private readonly folder: string,
  ) {
    const setup = new RecordingSetup(folder);
    // A case's own folder takes the place of the one that `hostfs` names.
    applyOptions({ ...options, hostfs: undefined }, setup);
    this.filesRead = setup.filesRead;
    const sources = new Map<string, string>();
    for (const [name, source] of setup.images) {
      if (typeof source !== 'string') continue;
      let path = this.#inside(name) ?? basename(name);
      while ((sources.get(path) ?? source) !== source) path = `_${path}`;
      sources.set(path, source);
      this.#images.set(name, path);
    }
  }

  addImagesTo(files: StartingFiles): void {
    for (const [name, path] of this.#images) addFile(files, path, resolve(this.folder, name));
  }

  /** The options for a board that starts now in `scratch`. */
  optionsIn(scratch: ScratchFolder): BoardOptions {
    const relocate = (name: string): string => {
      if (!this.filesRead.has(name)) return this.#images.get(name) ?? name;
      // The original has its includes beside it, but a case may also build a board of its own.
      const path = this.#inside(name);
      return path !== undefined && scratch.changed(path) ? path : resolve(this.folder, name);
    };
    const { hostfs, ...options } = mapStrings(this.options, relocate) as BoardOptions;
    const usual = options.board ? undefined : USUAL_TREES.find((name) => existsSync(join(scratch.path, name)));
    return { ...options, tree: options.tree ?? usual, hostfs: hostfs === false ? false : scratch.path };
  }

  #inside(name: string): string | undefined {
    const path = relative(this.folder, resolve(this.folder, name));
    return path.split(sep)[0] === '..' || isAbsolute(path) ? undefined : path;
  }
}

function mapStrings(value: unknown, map: (text: string) => string): unknown {
  if (typeof value === 'string') return map(value);
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, map));
  if (typeof value !== 'object' || value === null || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapStrings(item, map)]));
}
