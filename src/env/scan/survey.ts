import { isFilledWith } from '../../../lib/bytes.ts';
import { alignUp, KiB, MiB } from '../../../lib/numbers.ts';
import { readStore } from '../../../state/store.ts';
import type { ByteOrder } from '../image.ts';
import { activeCopy } from '../redundancy.ts';
import type { GoodCopy, Sighting, Sightings, Source } from './sightings.ts';

export interface FoundCopy {
  readonly offset: number;
  /** `guessed` is a blank place where a second copy, of which there is no trace, would usually be. */
  readonly state: 'active' | 'older' | 'damaged' | 'guessed';
  /** Of a good copy of a redundant environment. */
  readonly flag?: number;
}

export interface FoundEnvironment {
  /** Of the first copy that is there. */
  readonly offset: number;
  readonly size: number;
  readonly byteOrder: ByteOrder;
  /** Whether it has the flag byte, even if only one copy was found. */
  readonly redundant: boolean;
  /** In the active copy. */
  readonly variables: number;
  /** By ascending offset. */
  readonly copies: readonly FoundCopy[];
}

export interface Survey {
  readonly environments: readonly FoundEnvironment[];
  /** The offsets of what looks like a copy, has a bad CRC at every size, and belongs to none of the environments. */
  readonly damaged: readonly number[];
  readonly thorough: boolean;
}

const USUAL_SECTOR = 64 * KiB;
/** A damaged copy is taken for the partner of a good one up to this far from it. */
const PARTNER_REACH = MiB;

/** Puts the copies that a scan found together into environments. */
export function survey(source: Source, { good, damaged, thorough }: Sightings): Survey {
  const copies = good.toSorted((a, b) => a.offset - b.offset);
  const strays = new Set(damaged.filter(({ offset }) => !copies.some((copy) => overlap(copy, offset, 1))));
  const environments = pairUp(copies).map(([copy, twin]) => {
    if (twin || copy.header === 'plain') return environmentOf(copy, twin);
    // A lone copy with a flag byte: its partner is damaged, was never written, or is not in this image.
    const free = (offset: number): boolean =>
      offset >= 0 && offset + copy.size <= source.size && !copies.some((other) => overlap(other, offset, copy.size));
    const partner = damagedPartner(copy, [...strays], free);
    if (!partner) return environmentOf(copy, undefined, guessPartner(source, copy, free));
    strays.delete(partner);
    return environmentOf(copy, undefined, { offset: partner.offset, state: 'damaged' });
  });
  // A single `name=value` is common in other data, so it takes two to be reported as damage.
  const convincing = [...strays].filter(({ variables }) => variables > 1);
  return { environments, damaged: convincing.map(({ offset }) => offset), thorough };
}

/** The copies that are really there. */
export function presentCopies({ copies }: Pick<FoundEnvironment, 'copies'>): FoundCopy[] {
  return copies.filter(({ state }) => state !== 'guessed');
}

function overlap(copy: GoodCopy, offset: number, length: number): boolean {
  return offset < copy.offset + copy.size && copy.offset < offset + length;
}

/** Flagged copies of one size and byte order make pairs, the closest first. */
function pairUp(copies: readonly GoodCopy[]): [GoodCopy, GoodCopy | undefined][] {
  const neighbours = copies.flatMap((first, index) => {
    const alike = (other: GoodCopy): boolean =>
      other.header === 'flagged' && other.size === first.size && other.byteOrder === first.byteOrder;
    const second = alike(first) && copies.slice(index + 1).find(alike);
    return second ? [{ first, second, gap: second.offset - first.offset }] : [];
  });
  const twins = new Map<GoodCopy, GoodCopy>();
  for (const { first, second } of neighbours.sort((a, b) => a.gap - b.gap)) {
    if (twins.has(first) || twins.has(second)) continue;
    twins.set(first, second);
    twins.set(second, first);
  }
  return copies
    .filter((copy) => copy.offset <= (twins.get(copy) ?? copy).offset)
    .map((copy) => [copy, twins.get(copy)]);
}

function damagedPartner(copy: GoodCopy, strays: Sighting[], free: (offset: number) => boolean): Sighting | undefined {
  const distance = ({ offset }: Sighting): number => Math.abs(offset - copy.offset);
  return strays
    .filter((stray) => stray.header === 'flagged' && distance(stray) <= copy.size + PARTNER_REACH && free(stray.offset))
    .sort((a, b) => distance(a) - distance(b))[0];
}

/** In flash, which is blank as 0xff, the copies are a sector apart. On a disk they touch. */
function guessPartner(source: Source, copy: GoodCopy, free: (offset: number) => boolean): FoundCopy | undefined {
  const places = [
    { gap: copy.offset % USUAL_SECTOR ? copy.size : alignUp(copy.size, USUAL_SECTOR), blank: 0xff },
    { gap: copy.size, blank: 0xff },
    { gap: copy.size, blank: 0 },
  ].flatMap(({ gap, blank }) => [copy.offset + gap, copy.offset - gap].map((offset) => ({ offset, blank })));
  const place = places.find(
    ({ offset, blank }) => free(offset) && isFilledWith(readStore(source, offset, copy.size), blank),
  );
  return place && { offset: place.offset, state: 'guessed' };
}

function environmentOf(first: GoodCopy, second: GoodCopy | undefined, other?: FoundCopy): FoundEnvironment {
  const { size, byteOrder } = first;
  const redundant = first.header === 'flagged';
  const good = second ? [first, second] : [first];
  const active = good[activeCopy(good) ?? 0] ?? first;
  const copies = good.map((copy): FoundCopy => {
    const { offset, flag } = copy;
    const state = copy === active ? 'active' : 'older';
    return redundant ? { offset, state, flag } : { offset, state };
  });
  if (other) copies.push(other);
  copies.sort((a, b) => a.offset - b.offset);
  const offset = presentCopies({ copies })[0]?.offset ?? first.offset;
  return { offset, size, byteOrder, redundant, variables: active.variables, copies };
}
