import { closeSync, constants, openSync, type Stats, statSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Hardware } from '../../../drivers/model/driver.ts';
import { type ByteString, decodeUtf8 } from '../../../lib/bytes.ts';
import { BoardError, onHost } from '../../../lib/errors.ts';
import { GiB } from '../../../lib/numbers.ts';
import { ImageFile } from '../../../state/image-file.ts';
import type { Store, StoreSpec } from '../../../state/store.ts';
import type { FileInfo, FileKind } from './filesystem.ts';

/** The absolute paths of the files that the board has written, but not to the host. */
export function heldPaths({ storage }: Hardware): string[] {
  return storage.list().flatMap(({ spec }) => (spec.held && typeof spec.file === 'string' ? [spec.file] : []));
}

/**
 * A host file as the board sees it. Under a snapshot and in a fork its writes go to a store, so that a power cut can
 * tear them. If a device has the file as its image, that is the device's own store.
 */
export class HostFile {
  readonly path: string;

  /** Throws if the board may not reach `name`. */
  constructor(
    private readonly hardware: Hardware,
    private readonly name: ByteString,
  ) {
    this.path = hardware.host.resolve(decodeUtf8(name));
  }

  /** Follows symbolic links. Undefined when nothing is there. */
  stat(): FileInfo | undefined {
    const store = this.#store;
    if (store && !isChip(store)) return { kind: 'file', size: store.size };
    const onDisk = this.#statOnDisk(this.path);
    const excess = store && this.hardware.storage.find(this.#excessSpec);
    return excess ? { kind: 'file', size: Math.max(excess.size, onDisk?.size ?? 0) } : onDisk;
  }

  read(offset: number, into: Uint8Array): void {
    const store = this.#store;
    if (!store) {
      this.#readFromDisk(offset, into);
      return;
    }
    const done = readUpToEnd(store, offset, into);
    into.fill(0, done);
    const excess = this.hardware.storage.find(this.#excessSpec);
    if (excess) readUpToEnd(excess, offset + done, into.subarray(done));
  }

  /** Creates the file if need be. What it has beyond `data` stays. */
  write(offset: number, data: Uint8Array): void {
    const kind = this.stat()?.kind ?? 'file';
    if (kind !== 'file') throw new BoardError(`${this.name} is not a regular file`, 'EISDIR');
    if (!Number.isSafeInteger(offset + data.length)) throw new BoardError(`${this.name} cannot be that large`, 'EFBIG');
    if (!this.hardware.storage.snapshot) {
      this.#writeToDisk(offset, data);
      return;
    }
    const store = this.#store ?? this.#hold();
    const fitting = isChip(store) ? data.subarray(0, Math.max(store.size - offset, 0)) : data;
    const rest = data.subarray(fitting.length);
    if (fitting.length > 0) store.write(offset, fitting, 'bytes');
    if (rest.length > 0) this.hardware.storage.open(this.#excessSpec).write(offset + fitting.length, rest, 'bytes');
  }

  /** The store to open in order to use the file as a disk. */
  diskSpec(): StoreSpec {
    const held = this.#store?.spec.held;
    return { name: decodeUtf8(this.name), file: this.path, blank: 0, held };
  }

  /** Undefined while the host's own file is up to date. */
  get #store(): Store | undefined {
    const { storage } = this.hardware;
    return storage.snapshot ? storage.find({ name: this.name, file: this.path }) : undefined;
  }

  /** A chip's store cannot grow, so what is saved past its end has a store of its own, at the same offsets. */
  get #excessSpec(): StoreSpec {
    return { name: `${this.path}, past the end of its chip`, blank: 0, held: 'created' };
  }

  #hold(): Store {
    const { storage } = this.hardware;
    if (this.#statOnDisk(this.path)) return storage.open({ ...this.diskSpec(), held: 'changed' });
    if (this.#statOnDisk(dirname(this.path))?.kind !== 'directory') {
      throw new BoardError(`cannot create ${this.name}: no such folder`, 'ENOENT');
    }
    const store = storage.open({ ...this.diskSpec(), held: 'created' });
    // Creating the file is a write of its own, so one cut leaves it there but empty.
    store.replace(new Uint8Array(), 'atomic');
    return store;
  }

  #statOnDisk(path: string): FileInfo | undefined {
    const stats = onHost(`cannot open ${this.name}`, () => statSync(path, { throwIfNoEntry: false }));
    return stats && { kind: kindOf(stats), size: stats.size };
  }

  #readFromDisk(offset: number, into: Uint8Array): void {
    const file = new ImageFile(this.path, this.name, 0, 'read');
    try {
      file.read(offset, into);
    } finally {
      file.close();
    }
  }

  #writeToDisk(offset: number, data: Uint8Array): void {
    onHost(`cannot write ${this.name}`, () => {
      const descriptor = openSync(this.path, constants.O_WRONLY | constants.O_CREAT);
      try {
        for (let done = 0; done < data.length; ) {
          done += writeSync(descriptor, data, done, Math.min(data.length - done, GiB), offset + done);
        }
      } finally {
        closeSync(descriptor);
      }
    });
  }
}

function kindOf(stats: Stats): FileKind {
  if (stats.isFile()) return 'file';
  return stats.isDirectory() ? 'directory' : 'other';
}

/** A chip has a size of its own, which need not be its file's. */
function isChip({ spec }: Store): boolean {
  return spec.size !== undefined;
}

/** Returns how many bytes there were. */
function readUpToEnd(store: Store, offset: number, into: Uint8Array): number {
  const count = Math.max(Math.min(into.length, store.size - offset), 0);
  if (count > 0) store.read(offset, into.subarray(0, count));
  return count;
}
