// Everything that outlives power is in a store: a run of bytes, in a host file or in memory. Each write is announced,
// which is all that faults and power cuts need, and a fork sees a store copy-on-write. Start at `Store` below, then
// storage.ts. The state file (state-file.ts) keeps between runs the stores that have no file of their own.

/** What holds a store's bytes. Callers stay within `size`; a failure of the medium is a `BoardError`. */
export interface Medium {
  readonly size: number;
  readonly readOnly: boolean;
  read(offset: number, into: Uint8Array): void;
  write(offset: number, data: Uint8Array): void;
  fill(offset: number, length: number, value: number): void;
}

/** What a write is to the hardware, which decides how a power cut can tear it. */
export type WriteKind =
  /** Flash cells being programmed: any leading part may be done. */
  | 'program'
  /** Flash cells being erased: any leading part may be done. */
  | 'erase'
  /** Disk blocks: each is written whole or not at all, in any order until the next flush. */
  | 'blocks'
  /** EEPROM, battery-backed RAM or a host file: each byte is written whole, in order. */
  | 'bytes'
  /** A register or record that is written whole or not at all. */
  | 'atomic'
  /** The simulation's own records, such as wear counts. Never a place to cut. */
  | 'bookkeeping';

/** Identifies a store, and says how to open it again on another copy of the board. */
export interface StoreSpec {
  /** Unique on the board: a file's name, or a device's path and a word. */
  readonly name: string;
  /** An absolute host path, or bytes that are never changed. Without one the store is held in memory. */
  readonly file?: string | Uint8Array | undefined;
  /** A chip's size. Its file may be shorter, longer or missing. Without it, the store is as long as its file. */
  readonly size?: number | undefined;
  /**
   * Set for a file that the board wrote while no host file may change. One that it `changed` starts as the host's file.
   * One that it `created` starts empty, and is not there at all until its store is opened.
   */
  readonly held?: 'changed' | 'created' | undefined;
  /** What bytes read as before they are written. */
  readonly blank: number;
  /** The unit in which writes take memory, for a device that scatters small ones. 64 KiB unless given. */
  readonly grain?: number | undefined;
}

export interface ByteRange {
  readonly offset: number;
  readonly length: number;
}

/** A device's view of its lasting bytes. Every write to any of them is announced, for journals and faults. */
export interface Store {
  readonly spec: StoreSpec;
  readonly size: number;
  readonly readOnly: boolean;
  read(offset: number, into: Uint8Array): void;
  /** A store in memory that is as long as its file grows to hold the write. */
  write(offset: number, data: Uint8Array, kind: WriteKind): void;
  /** Only for such a store: `data` becomes all that it holds. */
  replace(data: Uint8Array, kind: WriteKind): void;
  /** Sets a range to the store's blank value. */
  erase(offset: number, length: number, kind: WriteKind): void;
  /** A barrier: earlier writes are on the medium before later ones. */
  flush(): void;
  /** For a store without a file, the pieces that may be other than blank. For the others, all of it. */
  used(): ByteRange[];
}

export function readStore(store: Pick<Store, 'size' | 'read'>, offset = 0, length = store.size - offset): Buffer {
  const bytes = Buffer.alloc(length);
  store.read(offset, bytes);
  return bytes;
}
