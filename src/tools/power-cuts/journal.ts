import { decodeUtf8 } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { formatSize, GiB } from '../../../lib/numbers.ts';
import { Random } from '../../../lib/random.ts';
import { STORE_FLUSH, STORE_WRITE, type StoreWrite } from '../../../state/storage.ts';
import { readStore, type StoreSpec, type WriteKind } from '../../../state/store.ts';
import { armFaults, behindTheDevice } from '../../api/access/faults.ts';
import { scriptLineOf } from '../../api/events.ts';
import type { ScriptLine } from '../../api/types.ts';
import { COMMAND_ENDED, COMMAND_STARTED, type CommandEvent } from '../../shell/events.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type Tear, tearsOf } from './tears.ts';

/** A disk's cache holds no more writes than this, so that the cost of a cut does not grow with the journal. */
const CACHED_WRITES = 64;
/** Up to this many writes in the cache are lost in every combination. */
const EXHAUSTIVE_WRITES = 3;
const MAX_WRITE = GiB;

export interface Site {
  readonly command: string;
  readonly stack: readonly ScriptLine[];
}

export interface JournalWrite {
  readonly spec: StoreSpec;
  readonly offset: number;
  readonly length: number;
  readonly kind: WriteKind;
  /** Undefined for an erase. */
  readonly data: Uint8Array | undefined;
  /** Whether the store ends where this write does. */
  readonly replaces: boolean;
  /** What a disk held before, kept only if the write may have to be lost again. */
  readonly before: Uint8Array | undefined;
  readonly site: Site;
}

/** The power fails at one write: before it, or with a `tear` inside it, or after it with earlier writes `lost`. */
export interface PlannedCut {
  readonly write: number;
  readonly tear?: Tear;
  /** In ascending order. */
  readonly lost?: readonly number[];
}

const NO_COMMAND: Site = { command: '', stack: [] };

export function contentsAfter({ data, length, spec }: Pick<JournalWrite, 'data' | 'length' | 'spec'>): Uint8Array {
  return data ?? Buffer.alloc(length, spec.blank);
}

/** Every write to every store of a board, and the cuts that they allow, both in the order of the writes. */
export class Journal {
  readonly writes: JournalWrite[] = [];
  readonly cuts: PlannedCut[] = [];
  readonly #random: Random;
  /** The disk writes that no flush has followed yet. */
  #unflushed: number[] = [];
  /** The commands that are running, outermost first. */
  #running: Site[] = [];

  constructor(
    private readonly firmware: Firmware,
    private readonly reorder: boolean,
    seed: number,
  ) {
    this.#random = new Random(seed);
    const { events } = firmware;
    events.on(COMMAND_STARTED, (event) => {
      // A command that ends the run never reports its end.
      if (event.callers.length === 0) this.#running = [];
      this.#running.push(siteOf(event));
    });
    events.on(COMMAND_ENDED, () => this.#running.pop());
    armFaults(firmware);
    events.on(STORE_WRITE, (write) => this.#record(write));
    events.on(STORE_FLUSH, ({ spec }) => {
      this.#unflushed = this.#unflushed.filter((index) => this.writes[index]?.spec !== spec);
    });
  }

  #record(announced: StoreWrite): void {
    const { store, offset, length, kind, data, replaces } = announced;
    if (length > MAX_WRITE) throw new Oversized(`cannot cut the power in a single write of ${formatSize(length)}`);
    const write = { spec: store.spec, offset, length, kind, replaces, data: data && Buffer.from(data) };
    const before = kind === 'bookkeeping' ? undefined : this.#contentsBefore(announced);
    if (before) this.#plan(tearsOf(kind, before, contentsAfter(write), this.#random));
    const cached = this.reorder && kind === 'blocks';
    if (cached) this.#unflushed = [...this.#unflushed.slice(1 - CACHED_WRITES), this.writes.length];
    this.writes.push({ ...write, before: cached ? before : undefined, site: this.#running.at(-1) ?? NO_COMMAND });
  }

  /** Shorter than the write if that makes a file grow. */
  #contentsBefore({ store, offset, length }: StoreWrite): Uint8Array {
    const present = Math.min(length, store.size - offset);
    if (present <= 0) return new Uint8Array();
    return behindTheDevice(this.firmware, () => readStore(store, offset, present));
  }

  #plan(tears: readonly Tear[]): void {
    const write = this.writes.length;
    this.cuts.push({ write }, ...tears.map((tear) => ({ write, tear })));
    if (this.reorder) this.cuts.push(...this.#lossesOf(this.#unflushed).map((lost) => ({ write, lost })));
  }

  #lossesOf(cached: readonly number[]): (readonly number[])[] {
    if (cached.length <= EXHAUSTIVE_WRITES) {
      const subset = (bits: number): number[] => cached.filter((_, index) => bits & (1 << index));
      return Array.from({ length: 2 ** cached.length - 1 }, (_, index) => subset(index + 1));
    }
    const alone = new Set([cached[0], cached[this.#random.below(cached.length)], ...cached.slice(-EXHAUSTIVE_WRITES)]);
    const byChance = [0, 1].map(() => cached.filter(() => this.#random.below(2)));
    const singles = cached.filter((write) => alone.has(write)).map((write) => [write]);
    return [...singles, cached, ...byChance.filter((lost) => lost.length > 0)];
  }
}

/** Travels through the shell, which would print a `BoardError` and carry on. */
export class Oversized {
  readonly error: BoardError;

  constructor(message: string) {
    this.error = new BoardError(message, 'E2BIG');
  }
}

function siteOf(event: CommandEvent): Site {
  return { command: decodeUtf8(event.words.join(' ')), stack: [event, ...event.callers].map(scriptLineOf) };
}
