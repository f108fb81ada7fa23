import { hex } from '../../../lib/numbers.ts';
import { Random } from '../../../lib/random.ts';
import { readStore } from '../../../state/store.ts';
import { behindTheDevice } from '../../api/access/faults.ts';
import { operationOf } from '../../api/events.ts';
import type { Rig } from '../../api/rig.ts';
import { contentsAfter, type Journal, type JournalWrite, type PlannedCut } from './journal.ts';
import { applyTear, describeTear } from './tears.ts';
import type { Cut } from './types.ts';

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
    const write = this.#write(index);
    const board = this.#forkAt(index);
    if (tear) {
      const store = board.firmware.storage.open(write.spec);
      const bytes = behindTheDevice(board.firmware, () => readStore(store, write.offset, write.length));
      applyTear(tear, bytes, contentsAfter(write), new Random(Math.imul(this.seed, 0x9e3779b1) + number));
      apply(board, { ...write, data: bytes });
    } else if (lost) {
      // Writes may overlap: take the lost ones back, newest first, then lay the kept ones over them again.
      for (const undone of lost.toReversed().map((at) => this.#write(at)))
        apply(board, { ...undone, data: undone.before });
      const disks = new Set(lost.map((at) => this.#write(at).spec));
      for (let at = lost[0] ?? index; at < index; at++) {
        if (disks.has(this.#write(at).spec) && !lost.includes(at)) apply(board, this.#write(at));
      }
      apply(board, write);
    }
    return board;
  }

  describe(number: number): Cut {
    const { write: index, tear, lost } = this.#planned(number);
    const write = this.#write(index);
    const { site, spec, offset, length } = write;
    const damage = tear ? describeTear(tear, length) : lost ? this.#describeLoss(lost) : 'not begun';
    return { cut: number, ...site, medium: spec.name, operation: operationOf(write), address: offset, length, damage };
  }

  #describeLoss(lost: readonly number[]): string {
    const { spec, offset } = this.#write(lost[0] ?? 0);
    const others = lost.length > 1 ? ` and ${lost.length - 1} more` : '';
    return `done, but the unflushed write to ${spec.name} at 0x${hex(offset)}${others} lost`;
  }

  #forkAt(writes: number): Rig {
    if (writes < this.#played) [this.#board, this.#played] = [powerless(this.origin), 0];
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

function apply(board: Rig, { spec, offset, length, data }: JournalWrite): void {
  const store = board.firmware.storage.open(spec);
  if (data) store.write(offset, data, 'bookkeeping');
  else store.erase(offset, length, 'bookkeeping');
}

function missing(what: string): never {
  throw new RangeError(`the journal has no ${what}`);
}
