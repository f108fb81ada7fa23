import { isFilledWith } from '../../lib/bytes.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { KiB } from '../../lib/numbers.ts';
import type { Random } from '../../lib/random.ts';
import { newRecord } from '../../lib/record.ts';
import { readStore, type Store } from '../../state/store.ts';
import { join, list, Reader, sized, TpmError, u16, u32 } from './marshal.ts';
import { NV_PUBLIC, NV_PUBLIC_SIZE, RC } from './protocol.ts';

export const NV_SIZE = 16 * KiB;
export const COUNTER_SIZE = 8;

/** What the chip forgets at a reset. */
export interface Volatile {
  started: boolean;
  /** The PCRs that are not at their reset value. */
  pcrs: Map<number, Uint8Array>;
  pcrUpdates: number;
  platformPassword: Uint8Array;
  /** The NV indexes that are write-locked until the next reset. */
  locked: Set<number>;
}

export function powerOnState(): Volatile {
  return { started: false, pcrs: new Map(), pcrUpdates: 0, platformPassword: new Uint8Array(), locked: new Set() };
}

export interface NvIndex {
  readonly handle: number;
  readonly nameAlgorithm: number;
  attributes: number;
  readonly policy: Uint8Array;
  readonly password: Uint8Array;
  readonly data: Buffer;
}

/** What the chip keeps. */
export interface Lasting {
  /** By hierarchy. */
  readonly passwords: Map<number, Uint8Array>;
  indexes: NvIndex[];
  /** A new counter starts above every earlier one, so that defining it again cannot roll it back. */
  highestCount: Buffer;
}

/** What a command works on. */
export interface Chip {
  readonly volatile: Volatile;
  readonly nv: Store;
  readonly random: Random;
}

/** One command of the chip. `authorized` says whether its first handle needs a password. */
export interface Handler {
  readonly handles: number;
  readonly authorized?: boolean;
  // biome-ignore lint/suspicious/noConfusingVoidType: most commands return no parameters.
  run(chip: Chip, parameters: Reader, handles: readonly number[]): Uint8Array | void;
}

/** A TPMS_NV_PUBLIC. */
export function publicArea({ handle, nameAlgorithm, attributes, policy, data }: NvIndex): Buffer {
  const start = newRecord(NV_PUBLIC, NV_PUBLIC_SIZE, { handle, nameAlgorithm, attributes });
  return join(start, sized(policy), u16(data.length));
}

/** A stored index is its public area, which ends in the size of the data, then the data, then the password. */
function readIndex(reader: Reader): NvIndex {
  const { handle, nameAlgorithm, attributes } = reader.record(NV_PUBLIC, NV_PUBLIC_SIZE);
  const policy = reader.sized();
  const data = reader.sized();
  const password = reader.sized();
  return { handle, nameAlgorithm, attributes, policy, data, password };
}

export function loadLasting(nv: Store): Lasting {
  const bytes = readStore(nv);
  const reader = new Reader(bytes);
  const lasting = attempt(() => ({
    highestCount: reader.bytes(COUNTER_SIZE),
    passwords: new Map(reader.list(() => [reader.u32(), reader.sized()] as const)),
    indexes: reader.list(() => readIndex(reader)),
  }));
  if (lasting instanceof BoardError || !isFilledWith(reader.bytes(), 0)) throw new TpmError(RC.FAILURE);
  return lasting;
}

/** A TPM commits a command's changes all together, or not at all. */
export function saveLasting(nv: Store, { highestCount, passwords, indexes }: Lasting): void {
  const bytes = join(
    highestCount,
    list([...passwords].map(([handle, password]) => join(u32(handle), sized(password)))),
    list(indexes.map((index) => join(publicArea(index), index.data, sized(index.password)))),
  );
  if (bytes.length > nv.size) throw new TpmError(RC.NV_SPACE);
  nv.write(0, Buffer.concat([bytes], nv.size), 'atomic');
}
