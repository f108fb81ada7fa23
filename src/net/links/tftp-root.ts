import {
  accessSync,
  closeSync,
  constants,
  mkdtempSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, posix, relative } from 'node:path';
import type { Hardware } from '../../../drivers/model/driver.ts';
import { type ByteString, decodeUtf8 } from '../../../lib/bytes.ts';
import { BoardError, onHost } from '../../../lib/errors.ts';
import { KiB } from '../../../lib/numbers.ts';
import { Host } from '../../../state/host.ts';
import { readStore, type Store, type StoreSpec } from '../../../state/store.ts';

/** The absolute path of a folder, or files by their names. */
export type TftpFiles = string | Readonly<Record<string, Uint8Array>>;

export interface ServedFile {
  readonly size: number;
  /** Shorter than `length` at the end of the file. */
  read(offset: number, length: number): Uint8Array;
  close(): void;
}

const READ_AHEAD = 256 * KiB;

/** The files of the built-in TFTP server. A refusal is a `BoardError`. */
export class TftpRoot {
  constructor(
    private readonly hardware: Hardware,
    private readonly files: TftpFiles,
  ) {}

  open(requested: ByteString): ServedFile {
    const name = this.#locate(requested);
    const held = this.#keepsUploadsInMemory ? this.hardware.storage.find(this.#uploadSpec(name)) : undefined;
    // A chip's store has the size of the chip, not that of its file.
    if (held && held.spec.size === undefined) return storedFile(held);
    if (typeof this.files === 'string') return onHost(`cannot read ${name}`, () => hostFile(name));
    const bytes = Object.entries(this.files).find(([other]) => withinRoot(other) === name)?.[1];
    if (!bytes) throw new BoardError(`no file ${name} is served`, 'ENOENT');
    return memoryFile(bytes);
  }

  /** Checks that the file may be written, and returns the function that stores it whole. */
  create(requested: ByteString): (bytes: Uint8Array) => void {
    const name = this.#locate(requested);
    if (typeof this.files === 'string') onHost(`cannot write ${name}`, () => checkWritable(name));
    if (!this.#keepsUploadsInMemory) return (bytes) => onHost(`cannot write ${name}`, () => storeWhole(name, bytes));
    // The server has its own power, so an upload arrives whole or not at all.
    return (bytes) => this.hardware.storage.open(this.#uploadSpec(name)).replace(bytes, 'atomic');
  }

  get #keepsUploadsInMemory(): boolean {
    return typeof this.files !== 'string' || this.hardware.storage.snapshot;
  }

  /** In a folder it is the store that hostfs has for the same file. Its old contents are never read. */
  #uploadSpec(name: string): StoreSpec {
    if (typeof this.files !== 'string') return { name: `tftp:${name}`, blank: 0, held: 'created' };
    return { name: `tftp:${relative(this.files, name)}`, file: name, blank: 0, held: 'created' };
  }

  /** A key of `files`, or a host path with no link left in it. */
  #locate(requested: ByteString): string {
    const name = withinRoot(decodeUtf8(requested));
    return typeof this.files === 'string' ? new Host({ folder: this.files, confined: true }).resolve(name) : name;
  }
}

/** An absolute path starts at the root, as with `tftpd --secure`. */
function withinRoot(path: string): string {
  return posix.normalize(path.replace(/^\/+/, ''));
}

function checkWritable(path: string): void {
  statSync(dirname(path));
  const old = statSync(path, { throwIfNoEntry: false });
  if (old && !old.isFile()) throw notRegular(path);
  if (old) accessSync(path, constants.W_OK);
}

/** Through a folder of its own, since any fixed name beside `path` may be another served file, or a link. */
function storeWhole(path: string, bytes: Uint8Array): void {
  const staging = mkdtempSync(join(dirname(path), '.upload-'));
  try {
    writeFileSync(join(staging, 'file'), bytes, { mode: statSync(path, { throwIfNoEntry: false })?.mode });
    renameSync(join(staging, 'file'), path);
  } finally {
    rmSync(staging, { recursive: true });
  }
}

function notRegular(path: string): BoardError {
  return new BoardError(`${path} is not a regular file`, 'EISDIR');
}

function hostFile(path: string): ServedFile {
  // Opening a pipe would block.
  const stats = statSync(path);
  if (!stats.isFile()) throw notRegular(path);
  const descriptor = openSync(path, 'r');
  let ahead = { offset: 0, bytes: Buffer.alloc(0) };
  return {
    size: stats.size,
    read(offset, length) {
      if (offset < ahead.offset || offset + length > ahead.offset + ahead.bytes.length) {
        const bytes = Buffer.allocUnsafe(Math.max(length, Math.min(stats.size, READ_AHEAD)));
        const count = onHost(`cannot read ${path}`, () => readSync(descriptor, bytes, 0, bytes.length, offset));
        ahead = { offset, bytes: bytes.subarray(0, count) };
      }
      return ahead.bytes.subarray(offset - ahead.offset, offset - ahead.offset + length);
    },
    close: () => closeSync(descriptor),
  };
}

function storedFile(store: Store): ServedFile {
  const read = (offset: number, length: number): Uint8Array =>
    readStore(store, offset, Math.min(length, store.size - offset));
  return { size: store.size, read, close: () => undefined };
}

function memoryFile(bytes: Uint8Array): ServedFile {
  const read = (offset: number, length: number): Uint8Array => bytes.subarray(offset, offset + length);
  return { size: bytes.length, read, close: () => undefined };
}
