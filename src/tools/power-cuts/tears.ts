import type { Random } from '../../../lib/random.ts';
import type { WriteKind } from '../../../state/store.ts';

const BLOCK_SIZE = 512;
/** A write of up to this many blocks or bytes is torn at every one. */
const EXHAUSTIVE_UNITS = 16;

/** One way in which a write is left unfinished. */
export type Tear =
  /** These bytes of the write are done, and the others untouched. */
  | { readonly shape: 'range'; readonly start: number; readonly end: number }
  /** The bytes before `at` are done, and some bits of that byte. */
  | { readonly shape: 'mid-byte'; readonly at: number }
  /** Each bit that was to change has done so with this chance. */
  | { readonly shape: 'some-bits'; readonly chance: 'few' | 'half' | 'most' }
  | { readonly shape: 'some-blocks' }
  /** An erase first programs every cell, so a sector that is caught between the two can hold anything. */
  | { readonly shape: 'noise' };

/** The ways to tear a write that turns `before` into `after`. Their number is bounded, whatever its size. */
export function tearsOf(kind: WriteKind, before: Uint8Array, after: Uint8Array, random: Random): Tear[] {
  const [start, end] = changedSpan(before, after);
  const range = (from: number, to: number): Tear => ({ shape: 'range', start: from, end: to });
  const head = (at: number): Tear => range(0, at);
  const tail = (at: number): Tear => range(at, after.length);
  const bits = (chance: 'few' | 'half' | 'most'): Tear => ({ shape: 'some-bits', chance });
  const points = (unit: number, limit: number): number[] => splitPoints(start, end, unit, limit, random);
  switch (kind) {
    case 'program': {
      const inside = points(1, 4);
      const changed = (at: number): number => (before[at] ?? 0) ^ (after[at] ?? 0);
      const severalBits = (at: number): boolean => (changed(at) & (changed(at) - 1)) !== 0;
      const midByte = [...new Set([start, end - 1])].filter(severalBits).map((at): Tear => ({ shape: 'mid-byte', at }));
      const spread = inside.length ? [tail(inside[inside.length >> 1] ?? 0), bits('half'), bits('most')] : [];
      return [...inside.map(head), ...midByte, ...spread];
    }
    case 'erase': {
      const inside = points(1, 4);
      const weak = start < end ? [bits('few'), bits('most')] : [];
      return [...inside.map(head), ...inside.map(tail), ...weak, { shape: 'noise' }];
    }
    case 'blocks': {
      const inside = points(BLOCK_SIZE, EXHAUSTIVE_UNITS);
      const ends = [...new Set([...inside.slice(0, 1), ...inside.slice(-1)])];
      return [
        ...inside.map(head),
        ...ends.map(tail),
        ...(inside.length > 1 ? [{ shape: 'some-blocks' } as const] : []),
      ];
    }
    case 'bytes':
      return points(1, EXHAUSTIVE_UNITS).map(head);
    default:
      return [];
  }
}

/** Turns `bytes`, the old contents, into what the torn write leaves. */
export function applyTear(tear: Tear, bytes: Uint8Array, after: Uint8Array, random: Random): void {
  const finish = (start: number, end: number): void => bytes.set(after.subarray(start, end), start);
  if (tear.shape === 'range') finish(tear.start, tear.end);
  else if (tear.shape === 'mid-byte') {
    finish(0, tear.at);
    const old = bytes[tear.at] ?? 0;
    const changing = old ^ (after[tear.at] ?? 0);
    const lowest = changing & -changing;
    const some = changing & random.uint32();
    bytes[tear.at] = old ^ (some === 0 || some === changing ? lowest : some);
  } else if (tear.shape === 'some-blocks') {
    for (let at = 0; at < bytes.length; at += BLOCK_SIZE) if (random.below(2)) finish(at, at + BLOCK_SIZE);
  } else {
    const rare = (): number => random.uint32() & random.uint32() & random.uint32() & random.uint32();
    const chance = tear.shape === 'noise' ? 'half' : tear.chance;
    const masks = Uint32Array.from({ length: Math.min(1021, Math.ceil(bytes.length / 4)) }, () =>
      chance === 'half' ? random.uint32() : chance === 'few' ? rare() : ~rare(),
    );
    // A prime number of words repeats over a large sector without lining up with its pages.
    const mask = Buffer.alloc(bytes.length, new Uint8Array(masks.buffer));
    if (tear.shape === 'noise') bytes.set(mask);
    else blend(bytes, after, mask);
  }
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

/** From the first byte that differs to just after the last. A tear outside it would be no tear. */
function changedSpan(before: Uint8Array, after: Uint8Array): [start: number, end: number] {
  let [start, end] = [0, after.length];
  while (start < end && before[start] === after[start]) start++;
  while (start < end && before[end - 1] === after[end - 1]) end--;
  return [start, end];
}

/** Multiples of `unit` strictly inside a span: all if there are few, or else both ends, the middle and one by chance. */
function splitPoints(start: number, end: number, unit: number, limit: number, random: Random): number[] {
  const first = Math.floor(start / unit) + 1;
  const count = Math.max(0, Math.ceil(end / unit) - first);
  const picks =
    count <= limit
      ? Array.from({ length: count }, (_, index) => index)
      : [0, count >> 1, random.below(count), count - 1];
  return [...new Set(picks)].sort((a, b) => a - b).map((index) => (first + index) * unit);
}
