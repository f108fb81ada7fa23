import { closeSync, constants, openSync, statSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Hardware } from '../../../drivers/model/driver.ts';
import { type ByteString, decodeUtf8 } from '../../../lib/bytes.ts';
import { BoardError, onHost } from '../../../lib/errors.ts';
import { GiB } from '../../../lib/numbers.ts';
import { ImageFile } from '../../../state/image-file.ts';
import type { Store, StoreSpec } from '../../../state/store.ts';
import type { FileInfo } from './filesystem.ts';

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
    // A chip has a size of its own, which need not be its file's.
    if (store && store.spec.size === undefined) return { kind: 'file', size: store.size };
    return this.#statOnDisk(this.path);
  }

  read(offset: number, into: Uint8Array): void {
    const store = this.#store;
    if (!store) {
      this.#readFromDisk(offset, into);
      return;
    }
    const count = Math.max(Math.min(into.length, store.size - offset), 0);
    if (count > 0) store.read(offset, into.subarray(0, count));
    into.fill(0, count);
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
    if (data.length > 0) store.write(offset, data, 'bytes');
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
    return stats && { kind: stats.isFile() ? 'file' : stats.isDirectory() ? 'directory' : 'other', size: stats.size };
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
