import { existsSync } from 'node:fs';
import { alignDown } from '../lib/numbers.ts';
import { ImageFile } from './image-file.ts';
import { MemoryMedium } from './memory-medium.ts';
import type { Medium, StoreSpec } from './store.ts';

const WINDOW_SIZE = 0x10000;
/** Transfers of this size or more gain nothing from the window. */
const DIRECT_BYTES = 4096;

export interface FileMediumOptions {
  readonly writable: boolean;
  /** Called when the file is opened; `release` must follow. */
  onOpen(medium: FileMedium, created: boolean): void;
}

/**
 * A host file. It is open only from a command's first access to its end, so other programs' changes are seen.
 * Small transfers go through one cached window, which joins consecutive writes and never reorders any.
 */
export class FileMedium implements Medium {
  #file: ImageFile | undefined;
  #window: Uint8Array | undefined;
  #windowOffset = -1;
  #dirtyStart = 0;
  #dirtyEnd = 0;
  #snapshots: WeakRef<MemoryMedium>[] = [];

  constructor(
    private readonly path: string,
    private readonly spec: StoreSpec,
    private readonly options: FileMediumOptions,
  ) {}

  get size(): number {
    return this.spec.size ?? this.open().length;
  }

  get readOnly(): boolean {
    return this.open().readOnly;
  }

  read(offset: number, into: Uint8Array): void {
    const window = this.#windowOver(offset, into.length);
    if (window) into.set(window.subarray(offset - this.#windowOffset, offset - this.#windowOffset + into.length));
    else this.#writeBack().read(offset, into);
  }

  write(offset: number, data: Uint8Array): void {
    this.#beforeChange(offset, data.length);
    const window = this.#windowOver(offset, data.length);
    if (!window) {
      this.#direct().write(offset, data);
      return;
    }
    const start = offset - this.#windowOffset;
    if (start !== this.#dirtyEnd) {
      this.#writeBack();
      this.#dirtyStart = start;
    }
    window.set(data, start);
    this.#dirtyEnd = start + data.length;
  }

  fill(offset: number, length: number, value: number): void {
    this.#beforeChange(offset, length);
    this.#direct().fill(offset, length, value);
  }

  flush(): void {
    if (this.#file) this.#writeBack();
  }

  /** Writes what is pending and closes the file. */
  release(): void {
    const file = this.#file;
    try {
      this.flush();
    } finally {
      this.#file = undefined;
      this.#windowOffset = -1;
      file?.close();
    }
  }

  /** Keeps `view`, which has this file as its backdrop, from seeing later writes. */
  shield(view: MemoryMedium): MemoryMedium {
    if (this.options.writable) this.#snapshots.push(new WeakRef(view));
    return view;
  }

  snapshot(): MemoryMedium {
    return this.shield(new MemoryMedium(this.size, this, this.spec.grain));
  }

  #beforeChange(offset: number, length: number): void {
    if (this.#snapshots.length === 0) return;
    this.#snapshots = this.#snapshots.filter((view) => view.deref());
    for (const view of this.#snapshots) view.deref()?.retain(offset, length);
  }

  /** Opens the file now, creating it if it is a chip's, so that a bad path fails early. */
  open(): ImageFile {
    if (this.#file) return this.#file;
    const { name, size, blank } = this.spec;
    const create = this.options.writable && size !== undefined && !existsSync(this.path);
    const existingMode = this.options.writable ? 'update' : 'read';
    this.#file = new ImageFile(this.path, name, blank, create ? 'create' : existingMode);
    this.options.onOpen(this, create);
    if (create) this.#file.fill(0, size, blank);
    return this.#file;
  }

  /** The window, moved over the range, unless the range is better transferred directly. */
  #windowOver(offset: number, length: number): Uint8Array | undefined {
    const windowOffset = alignDown(offset, WINDOW_SIZE);
    if (length >= DIRECT_BYTES || offset + length > windowOffset + WINDOW_SIZE) return undefined;
    this.#window ??= new Uint8Array(WINDOW_SIZE);
    if (windowOffset !== this.#windowOffset) {
      this.#direct().read(windowOffset, this.#window);
      this.#windowOffset = windowOffset;
    }
    return this.#window;
  }

  #direct(): ImageFile {
    const file = this.#writeBack();
    this.#windowOffset = -1;
    return file;
  }

  #writeBack(): ImageFile {
    const file = this.open();
    const start = this.#dirtyStart;
    const end = this.#dirtyEnd;
    this.#dirtyStart = 0;
    this.#dirtyEnd = 0;
    if (this.#window && start < end) file.write(this.#windowOffset + start, this.#window.subarray(start, end));
    return file;
  }
}
