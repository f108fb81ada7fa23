import type { Hardware } from '../../../drivers/model/driver.ts';
import { BoardError } from '../../../lib/errors.ts';
import type { Events } from '../../../lib/events.ts';
import { alignUp, hex } from '../../../lib/numbers.ts';
import { defineSlot } from '../../../lib/slots.ts';
import { STORE_READ, STORE_WRITE, type StoreAccess } from '../../../state/storage.ts';
import { readStore, type Store } from '../../../state/store.ts';

const BYTES_PER_STUCK_BIT = 16;

export interface Fault {
  readonly kind: 'read' | 'write' | 'wear';
  readonly store: string;
  readonly start: number;
  readonly end: number;
  /** Counts down the accesses that are spared. Below 0, the fault has struck. */
  after: number;
  times: number;
}

const FAULTS = defineSlot(() => ({
  list: [] as Fault[],
  /** A fork has new events, on which nobody listens yet. */
  armedOn: undefined as Events | undefined,
  suspended: false,
}));

type Board = Pick<Hardware, 'outside' | 'events'>;

export function addFault(board: Board, fault: Fault): void {
  board.outside.get(FAULTS).list.push(fault);
  armFaults(board);
}

export function clearFaults(board: Board, store: Store): void {
  const state = board.outside.get(FAULTS);
  state.list = state.list.filter((fault) => fault.store !== store.spec.name);
}

/** Makes a fork suffer the faults that it inherited. */
export function inheritFaults(board: Board): void {
  if (board.outside.get(FAULTS).list.length > 0) armFaults(board);
}

/** Runs `work` with no read failing. */
export function behindTheDevice<T>(board: Board, work: () => T): T {
  const state = board.outside.get(FAULTS);
  const { suspended } = state;
  state.suspended = true;
  try {
    return work();
  } finally {
    state.suspended = suspended;
  }
}

/** Listeners that are added after this never hear of a write that a fault prevents. */
export function armFaults(board: Board): void {
  const { events, outside } = board;
  const state = outside.get(FAULTS);
  if (state.armedOn === events) return;
  state.armedOn = events;
  const touched = (kind: Fault['kind'], { store, offset, length }: StoreAccess): Fault[] =>
    state.list.filter(
      (fault) =>
        fault.kind === kind && fault.store === store.spec.name && offset < fault.end && fault.start < offset + length,
    );
  const strike = (kind: 'read' | 'write', access: StoreAccess): void => {
    for (const fault of touched(kind, access)) {
      const spared = fault.after > 0;
      fault.after--;
      if (spared || fault.times <= 0) continue;
      fault.times--;
      throw new BoardError(`cannot ${kind} ${fault.store} at 0x${hex(access.offset)}: I/O error`, 'EIO');
    }
  };
  let sticking = false;
  events.on(STORE_READ, (access) => {
    if (sticking) return;
    if (!state.suspended) strike('read', access);
    // Listeners run before an access, so worn cells are put right, or rather wrong, when they are next read.
    sticking = true;
    try {
      for (const fault of touched('wear', access)) if (fault.after < 0) stickBits(fault, access);
    } finally {
      sticking = false;
    }
  });
  events.on(STORE_WRITE, (write) => {
    if (write.kind === 'bookkeeping') return;
    strike('write', write);
    if (write.kind !== 'program') for (const fault of touched('wear', write)) fault.after--;
  });
}

function stickBits(fault: Fault, { store, offset, length }: StoreAccess): void {
  const start = Math.max(fault.start, offset);
  const bytes = readStore(store, start, Math.min(fault.end, offset + length) - start);
  const first = fault.start + alignUp(start - fault.start, BYTES_PER_STUCK_BIT);
  let changed = false;
  for (let at = first - start; at < bytes.length; at += BYTES_PER_STUCK_BIT) {
    const bit = 1 << (Math.floor((start + at) / BYTES_PER_STUCK_BIT) % 8);
    const byte = bytes.readUInt8(at);
    if (byte & bit) changed = true;
    bytes[at] = byte & ~bit;
  }
  if (changed) store.write(start, bytes, 'bookkeeping');
}
