import { closeSync, constants, openSync, statSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Hardware } from '../../../drivers/model/driver.ts';
import { type ByteString, decodeUtf8 } from '../../../lib/bytes.ts';
import { BoardError, onHost } from '../../../lib/errors.ts';
import { GiB } from '../../../lib/numbers.ts';
import { defineSlot } from '../../../lib/slots.ts';
import { ImageFile } from '../../../state/image-file.ts';
import { readStore, type Store, type StoreSpec } from '../../../state/store.ts';
import type { FileInfo } from './filesystem.ts';

interface HeldWrite {
  readonly offset: number;
  readonly data: Uint8Array;
}

/** While no host file may change: the writes to each absolute path, oldest first. The lists are frozen. */
const HELD = defineSlot(() => new Map<string, readonly HeldWrite[]>());
const HELD_DISKS_MADE = defineSlot(() => 0);

/** The absolute paths that have writes held in memory. */
export function heldPaths({ outside }: Hardware): string[] {
  return [...outside.get(HELD).keys()];
}

/** A host file as the board sees it: under a snapshot, with the writes that are held in memory. */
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
    const onDisk = this.#statOnDisk(this.path);
    if (this.#held.length === 0) return onDisk;
    const size = this.#held.reduce((size, { offset, data }) => Math.max(size, offset + data.length), onDisk?.size ?? 0);
    return { kind: 'file', size };
  }

  read(offset: number, into: Uint8Array): void {
    const store = this.#snapshotStore();
    if (store) {
      const count = Math.max(Math.min(into.length, store.size - offset), 0);
      if (count) store.read(offset, into.subarray(0, count));
      into.fill(0, count);
    } else if (this.#held.length && !this.#statOnDisk(this.path)) into.fill(0);
    else this.#readFromDisk(offset, into);
    for (const write of this.#held) {
      const skip = Math.max(offset - write.offset, 0);
      const at = Math.max(write.offset - offset, 0);
      if (at < into.length) into.set(write.data.subarray(skip, skip + into.length - at), at);
    }
  }

  /** Creates the file if need be. What it has beyond `data` stays. */
  write(offset: number, data: Uint8Array): void {
    const kind = this.stat()?.kind ?? 'file';
    if (kind !== 'file') throw new BoardError(`${this.name} is not a regular file`, 'EISDIR');
    if (!Number.isSafeInteger(offset + data.length)) throw new BoardError(`${this.name} cannot be that large`, 'EFBIG');
    if (this.hardware.storage.snapshot) this.#hold(offset, data);
    else this.#writeToDisk(offset, data);
  }

  /** The store to open in order to use the file as a disk. */
  diskSpec(): StoreSpec {
    const name = decodeUtf8(this.name);
    if (this.#held.length === 0) return { name, file: this.path, blank: 0 };
    const size = this.stat()?.size ?? 0;
    if (size > GiB) throw new BoardError(`${this.name} is held in memory, and too large to bind there`, 'EFBIG');
    const copy = this.hardware.outside.get(HELD_DISKS_MADE) + 1;
    this.hardware.outside.set(HELD_DISKS_MADE, copy);
    const file = readStore({ size, read: (offset, into) => this.read(offset, into) });
    return { name: `${name} (copy ${copy})`, file, blank: 0 };
  }

  get #held(): readonly HeldWrite[] {
    return this.hardware.outside.get(HELD).get(this.path) ?? [];
  }

  /** Under a snapshot, the image of a device is up to date only in that device's store. */
  #snapshotStore(): Store | undefined {
    const { storage } = this.hardware;
    return storage.snapshot ? storage.list().find(({ spec }) => spec.file === this.path) : undefined;
  }

  #hold(offset: number, data: Uint8Array): void {
    if (this.#statOnDisk(dirname(this.path))?.kind !== 'directory') {
      throw new BoardError(`cannot create ${this.name}: no such folder`, 'ENOENT');
    }
    const end = offset + data.length;
    const store = this.#snapshotStore();
    if (store && end <= store.size && this.#held.length === 0) {
      store.write(offset, data, 'bookkeeping');
      return;
    }
    const kept = this.#held.filter((write) => write.offset < offset || write.offset + write.data.length > end);
    this.hardware.outside.get(HELD).set(this.path, Object.freeze([...kept, { offset, data: Buffer.from(data) }]));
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
