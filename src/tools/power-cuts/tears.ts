import type { Random } from '../../../lib/random.ts';
import type { WriteKind } from '../../../state/store.ts';

const BLOCK_SIZE = 512;
/** A write of up to this many blocks or bytes is torn at every one. */
const EXHAUSTIVE_UNITS = 16;
/** A program or an erase is torn at this many places at most. */
const FLASH_SPLITS = 4;
/** A prime number of words repeats over a large sector without lining up with its pages. */
const MASK_WORDS = 1021;

type Chance = 'few' | 'half' | 'most';

/** One way in which a write is left unfinished. */
export type Tear =
  /** These bytes of the write are done, and the others untouched. */
  | { readonly shape: 'range'; readonly start: number; readonly end: number }
  /** The bytes before `at` are done, and some bits of that byte. */
  | { readonly shape: 'mid-byte'; readonly at: number }
  /** Each bit that was to change has done so with this chance. */
  | { readonly shape: 'some-bits'; readonly chance: Chance }
  | { readonly shape: 'some-blocks' }
  /** An erase first programs every cell, so a sector that is caught between the two can hold anything. */
  | { readonly shape: 'noise' };

/** What a write changes: from the first byte that differs to just after the last. A tear outside it would be no tear. */
interface Change {
  readonly before: Uint8Array;
  readonly after: Uint8Array;
  readonly start: number;
  readonly end: number;
}

const head = (end: number): Tear => ({ shape: 'range', start: 0, end });
const tail = ({ after }: Change, start: number): Tear => ({ shape: 'range', start, end: after.length });
const someBits = (chance: Chance): Tear => ({ shape: 'some-bits', chance });

/**
 * The ways to tear a write that turns `before` into `after`. Their number is bounded, whatever its size.
 * `before` is the shorter if the write makes a file grow.
 */
export function tearsOf(kind: WriteKind, before: Uint8Array, after: Uint8Array, random: Random): Tear[] {
  const change = changeOf(before, after);
  switch (kind) {
    case 'program':
      return tearsOfProgram(change, random);
    case 'erase':
      return tearsOfErase(change, random);
    case 'blocks':
      return tearsOfBlocks(change, random);
    case 'bytes':
      return splitPoints(change, 1, EXHAUSTIVE_UNITS, random).map(head);
    default:
      return [];
  }
}

function tearsOfProgram(change: Change, random: Random): Tear[] {
  const points = splitPoints(change, 1, FLASH_SPLITS, random);
  const tears = points.map(head);
  for (const at of new Set([change.start, change.end - 1])) {
    const changing = (change.before[at] ?? 0) ^ (change.after[at] ?? 0);
    const changesSeveralBits = changing !== lowestBit(changing);
    if (changesSeveralBits) tears.push({ shape: 'mid-byte', at });
  }
  const middle = points[Math.floor(points.length / 2)];
  if (middle !== undefined) tears.push(tail(change, middle), someBits('half'), someBits('most'));
  return tears;
}

function tearsOfErase(change: Change, random: Random): Tear[] {
  const points = splitPoints(change, 1, FLASH_SPLITS, random);
  const tears = [...points.map(head), ...points.map((at) => tail(change, at))];
  if (change.start < change.end) tears.push(someBits('few'), someBits('most'));
  return [...tears, { shape: 'noise' }];
}

function tearsOfBlocks(change: Change, random: Random): Tear[] {
  const points = splitPoints(change, BLOCK_SIZE, EXHAUSTIVE_UNITS, random);
  const tears = points.map(head);
  const outermost = new Set([...points.slice(0, 1), ...points.slice(-1)]);
  for (const at of outermost) tears.push(tail(change, at));
  if (points.length > 1) tears.push({ shape: 'some-blocks' });
  return tears;
}

/** Turns `bytes`, the old contents, into what the torn write leaves. */
export function applyTear(tear: Tear, bytes: Uint8Array, after: Uint8Array, random: Random): void {
  const finish = (start: number, end: number): void => bytes.set(after.subarray(start, end), start);
  switch (tear.shape) {
    case 'range':
      finish(tear.start, tear.end);
      break;
    case 'mid-byte':
      finish(0, tear.at);
      bytes[tear.at] = partlyChanged(bytes[tear.at] ?? 0, after[tear.at] ?? 0, random);
      break;
    case 'some-blocks':
      for (let at = 0; at < bytes.length; at += BLOCK_SIZE) {
        if (random.below(2)) finish(at, at + BLOCK_SIZE);
      }
      break;
    case 'some-bits':
      blend(bytes, after, randomBits(bytes.length, tear.chance, random));
      break;
    case 'noise':
      bytes.set(randomBits(bytes.length, 'half', random));
      break;
  }
}

function lowestBit(bits: number): number {
  return bits & -bits;
}

/** A byte that has some of its new bits, but neither none nor all. */
function partlyChanged(old: number, wanted: number, random: Random): number {
  const changing = old ^ wanted;
  const some = changing & random.uint32();
  return old ^ (some === 0 || some === changing ? lowestBit(changing) : some);
}

/** `few` sets one bit in 16, and `most` all but those. */
function randomBits(length: number, chance: Chance, random: Random): Uint8Array {
  const word = (): number => {
    if (chance === 'half') return random.uint32();
    const rare = random.uint32() & random.uint32() & random.uint32() & random.uint32();
    return chance === 'few' ? rare : ~rare;
  };
  const words = Uint32Array.from({ length: Math.min(MASK_WORDS, Math.ceil(length / 4)) }, word);
  return Buffer.alloc(length, new Uint8Array(words.buffer));
}

export function describeTear(tear: Tear, length: number): string {
  switch (tear.shape) {
    case 'range':
      return `the ${tear.start === 0 ? 'first' : 'last'} ${tear.end - tear.start} of ${length} bytes done`;
    case 'mid-byte':
      return `${tear.at} of ${length} bytes done, and some bits of the next`;
    case 'some-bits':
      return `${tear.chance === 'few' ? 'a few' : tear.chance} of its bits done`;
    case 'some-blocks':
      return 'some of its blocks done';
    case 'noise':
      return 'its cells left random';
  }
}

function blend(bytes: Uint8Array, after: Uint8Array, mask: Uint8Array): void {
  for (let at = 0; at < bytes.length; at++) {
    const old = bytes[at] ?? 0;
    bytes[at] = old ^ ((old ^ (after[at] ?? 0)) & (mask[at] ?? 0));
  }
}

function changeOf(before: Uint8Array, after: Uint8Array): Change {
  let start = 0;
  let end = after.length;
  while (start < end && before[start] === after[start]) start++;
  while (start < end && before[end - 1] === after[end - 1]) end--;
  return { before, after, start, end };
}

/** Multiples of `unit` strictly inside a change: all if there are few, or else both ends, the middle and one by chance. */
function splitPoints({ start, end }: Change, unit: number, limit: number, random: Random): number[] {
  const first = Math.floor(start / unit) + 1;
  const count = Math.max(0, Math.ceil(end / unit) - first);
  const picks =
    count <= limit
      ? Array.from({ length: count }, (_, index) => index)
      : [0, count >> 1, random.below(count), count - 1];
  return [...new Set(picks)].sort((a, b) => a - b).map((index) => (first + index) * unit);
}
