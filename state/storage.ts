import { existsSync } from 'node:fs';
import { BoardError } from '../lib/errors.ts';
import { defineTopic, type Events, NOTICE } from '../lib/events.ts';
import { formatSize } from '../lib/numbers.ts';
import { FileMedium } from './file-medium.ts';
import { bytesBackdrop, MemoryMedium } from './memory-medium.ts';
import type { ByteRange, Store, StoreSpec, WriteKind } from './store.ts';

type StoreIdentity = Pick<StoreSpec, 'name' | 'file'>;

export interface StoreAccess {
  readonly store: Store;
  readonly offset: number;
  readonly length: number;
}

export interface StoreWrite extends StoreAccess {
  readonly kind: WriteKind;
  /** Undefined for an erase. The writer reuses it, so copy it to keep it. */
  readonly data: Uint8Array | undefined;
  /** Whether the store ends where this write does. */
  readonly replaces: boolean;
}

/** Emitted before the access, so a listener that throws prevents it. */
export const STORE_READ = defineTopic<StoreAccess>('store read');
export const STORE_WRITE = defineTopic<StoreWrite>('store write');
export const STORE_FLUSH = defineTopic<Store>('store flush');

class AnnouncedStore implements Store {
  constructor(
    readonly spec: StoreSpec,
    public medium: FileMedium | MemoryMedium,
    private readonly events: Events,
  ) {}

  get size(): number {
    return this.medium.size;
  }

  get readOnly(): boolean {
    return this.medium.readOnly;
  }

  read(offset: number, into: Uint8Array): void {
    this.#checkRange(offset, into.length);
    if (this.events.heard(STORE_READ)) this.events.emit(STORE_READ, { store: this, offset, length: into.length });
    this.medium.read(offset, into);
  }

  write(offset: number, data: Uint8Array, kind: WriteKind): void {
    const growable = this.#growable;
    if (!growable || offset < 0) this.#checkRange(offset, data.length);
    this.#announceWrite(offset, data.length, kind, data);
    if (growable && offset + data.length > growable.size) growable.grow(offset + data.length);
    this.medium.write(offset, data);
  }

  replace(data: Uint8Array, kind: WriteKind): void {
    if (!this.#growable) throw new BoardError(`${this.spec.name} cannot be replaced while a device uses it`, 'EBUSY');
    this.events.emit(STORE_WRITE, { store: this, offset: 0, length: data.length, kind, data, replaces: true });
    this.medium = new MemoryMedium(data.length, bytesBackdrop(new Uint8Array(data), this.spec.blank));
  }

  erase(offset: number, length: number, kind: WriteKind): void {
    this.#checkRange(offset, length);
    this.#announceWrite(offset, length, kind, undefined);
    this.medium.fill(offset, length, this.spec.blank);
  }

  flush(): void {
    this.events.emit(STORE_FLUSH, this);
    if (this.medium instanceof FileMedium) this.medium.flush();
  }

  used(): ByteRange[] {
    const { spec, medium } = this;
    const sparse = spec.file === undefined && medium instanceof MemoryMedium;
    return sparse ? medium.written() : [{ offset: 0, length: this.size }];
  }

  get #growable(): MemoryMedium | undefined {
    return this.spec.size === undefined && this.medium instanceof MemoryMedium ? this.medium : undefined;
  }

  #announceWrite(offset: number, length: number, kind: WriteKind, data: Uint8Array | undefined): void {
    if (this.readOnly) throw new BoardError(`${this.spec.name} is read-only`, 'EROFS');
    if (!this.events.heard(STORE_WRITE)) return;
    this.events.emit(STORE_WRITE, { store: this, offset, length, kind, data, replaces: false });
  }

  #checkRange(offset: number, length: number): void {
    if (offset >= 0 && offset + length <= this.size) return;
    throw new BoardError(`access past the end of ${this.spec.name}`, 'EIO');
  }
}

/** All the stores of one board. They outlive a power cycle, and a fork gets its own copy-on-write view of them. */
export class Storage {
  readonly #stores = new Map<string, AnnouncedStore>();

  /** With `snapshot`, writes stay in memory and no host file changes. */
  constructor(
    private readonly events: Events,
    readonly snapshot: boolean,
    private readonly openFiles = new Set<FileMedium>(),
  ) {}

  /** The same store each time for one file, or for one name. */
  open(spec: StoreSpec): Store {
    const key = keyOf(spec);
    const store = this.#stores.get(key) ?? new AnnouncedStore(spec, this.#createMedium(spec), this.events);
    if (store.spec.size !== spec.size) throw new BoardError(`${spec.name} already backs another device`, 'EBUSY');
    this.#stores.set(key, store);
    return store;
  }

  /** The store of this file or name, if it has been opened. */
  find(identity: StoreIdentity): Store | undefined {
    return this.#stores.get(keyOf(identity));
  }

  /** The stores opened so far. */
  list(): Store[] {
    return [...this.#stores.values()];
  }

  /** Ends a command: its writes are now in the host's files, and the next access reads them afresh. */
  sync(): void {
    if (this.openFiles.size === 0) return;
    for (const file of this.openFiles) {
      this.openFiles.delete(file);
      file.release();
    }
  }

  /** The twin never writes to a host file. */
  fork(events: Events): Storage {
    // The twin reads through the same files, so either side's sync closes them.
    const twin = new Storage(events, true, this.openFiles);
    for (const [key, { spec, medium }] of this.#stores) {
      const view = medium instanceof FileMedium ? medium.snapshot() : medium.fork();
      if (medium instanceof MemoryMedium && medium.backdrop instanceof FileMedium) medium.backdrop.shield(view);
      twin.#stores.set(key, new AnnouncedStore(spec, view, events));
    }
    return twin;
  }

  #createMedium(spec: StoreSpec): FileMedium | MemoryMedium {
    const { name, file, size, blank } = spec;
    if (typeof file !== 'string' || this.#startsBlank(spec, file)) {
      const bytes = file instanceof Uint8Array ? file : new Uint8Array();
      return new MemoryMedium(size ?? bytes.length, bytesBackdrop(bytes, blank), spec.grain);
    }
    const medium = new FileMedium(file, spec, {
      writable: !this.snapshot,
      onOpen: (opened, created) => {
        this.openFiles.add(opened);
        if (created) this.events.emit(NOTICE, `created ${name}: ${formatSize(size ?? 0)}, erased`);
      },
    });
    medium.open();
    return this.snapshot ? medium.snapshot() : medium;
  }

  /** A snapshot creates no file, not even a chip's. */
  #startsBlank({ held, size }: StoreSpec, path: string): boolean {
    return held === 'created' || (this.snapshot && size !== undefined && !existsSync(path));
  }
}

function keyOf({ name, file }: StoreIdentity): string {
  return typeof file === 'string' ? file : `:${name}`;
}
