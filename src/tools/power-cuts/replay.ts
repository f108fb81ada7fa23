import { hex } from '../../../lib/numbers.ts';
import { Random } from '../../../lib/random.ts';
import { readStore } from '../../../state/store.ts';
import { behindTheDevice } from '../../api/access/faults.ts';
import { operationOf } from '../../api/events.ts';
import type { Rig } from '../../api/rig.ts';
import { contentsAfter, type Journal, type JournalWrite, type PlannedCut } from './journal.ts';
import { applyTear, describeTear, type Tear } from './tears.ts';
import type { Cut } from './types.ts';

/** Keeps the tears of neighbouring seeds apart. It is 2^32 divided by the golden ratio. */
const SEED_SPREAD = 0x9e3779b1;

/** Plays a journal forward on one board and forks it for each cut, so that a sweep takes linear time. */
export class Replay {
  #board: Rig;
  #played = 0;

  /** `origin` is the board before the journal's first write. It stays so. */
  constructor(
    private readonly origin: Rig,
    private readonly journal: Journal,
    private readonly seed: number,
  ) {
    this.#board = powerless(origin);
  }

  /** A board without power, on the contents that every write leaves. */
  completed(): Rig {
    return this.#forkAt(this.journal.writes.length);
  }

  /** A board without power, on the contents that a cut leaves. Ask in ascending order, or it starts over. */
  damaged(number: number): Rig {
    const { write: index, tear, lost } = this.#planned(number);
    const board = this.#forkAt(index);
    if (tear) applyTorn(board, this.#write(index), tear, new Random(Math.imul(this.seed, SEED_SPREAD) + number));
    if (lost) this.#applyWithLosses(board, index, lost);
    return board;
  }

  describe(number: number): Cut {
    const planned = this.#planned(number);
    const write = this.#write(planned.write);
    return {
      cut: number,
      ...write.site,
      medium: write.spec.name,
      operation: operationOf(write),
      address: write.offset,
      length: write.length,
      damage: this.#describeDamage(planned, write.length),
    };
  }

  /** Writes may overlap: take the lost ones back, newest first, then lay the kept ones over them again. */
  #applyWithLosses(board: Rig, index: number, lost: readonly number[]): void {
    const undone = lost.map((at) => this.#write(at));
    for (const write of undone.toReversed()) apply(board, { ...write, data: write.before });
    const disks = new Set(undone.map(({ spec }) => spec));
    for (let at = lost[0] ?? index; at < index; at++) {
      if (disks.has(this.#write(at).spec) && !lost.includes(at)) apply(board, this.#write(at));
    }
    apply(board, this.#write(index));
  }

  #describeDamage({ tear, lost }: PlannedCut, length: number): string {
    if (tear) return describeTear(tear, length);
    return lost ? this.#describeLoss(lost) : 'not begun';
  }

  #describeLoss(lost: readonly number[]): string {
    const { spec, offset } = this.#write(lost[0] ?? 0);
    const others = lost.length > 1 ? ` and ${lost.length - 1} more` : '';
    return `done, but the unflushed write to ${spec.name} at 0x${hex(offset)}${others} lost`;
  }

  #forkAt(writes: number): Rig {
    if (writes < this.#played) {
      this.#board = powerless(this.origin);
      this.#played = 0;
    }
    while (this.#played < writes) apply(this.#board, this.#write(this.#played++));
    return this.#board.fork();
  }

  #planned(number: number): PlannedCut {
    return this.journal.cuts[number - 1] ?? missing(`cut ${number}`);
  }

  #write(index: number): JournalWrite {
    return this.journal.writes[index] ?? missing(`write ${index}`);
  }
}

function powerless(origin: Rig): Rig {
  const board = origin.fork();
  board.switchOff();
  return board;
}

function apply(board: Rig, { spec, offset, length, data, replaces }: JournalWrite): void {
  const store = board.firmware.storage.open(spec);
  if (!data) store.erase(offset, length, 'bookkeeping');
  else if (replaces) store.replace(data, 'bookkeeping');
  else store.write(offset, data, 'bookkeeping');
}

function applyTorn(board: Rig, write: JournalWrite, tear: Tear, random: Random): void {
  const after = contentsAfter(write);
  if (tear.shape === 'range') {
    // Only that part is written, so that a file grows no further than the write came.
    apply(board, { ...write, offset: write.offset + tear.start, data: after.subarray(tear.start, tear.end) });
    return;
  }
  const store = board.firmware.storage.open(write.spec);
  const bytes = behindTheDevice(board.firmware, () => readStore(store, write.offset, write.length));
  applyTear(tear, bytes, after, random);
  apply(board, { ...write, data: bytes });
}

function missing(what: string): never {
  throw new RangeError(`the journal has no ${what}`);
}
