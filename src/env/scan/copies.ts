import { isFilledWith } from '../../../lib/bytes.ts';
import { KiB, MiB } from '../../../lib/numbers.ts';
import type { Store } from '../../../state/store.ts';
import { type ByteOrder, FLAG_OFFSET, HEADER_SIZE } from '../image.ts';
import { MAX_ENV_SIZE } from '../location.ts';
import { SizeFinder } from './sizes.ts';
import { EQUALS, followText, isNameByte, isTextByte, paddingEnd, tidyVariables, type VariableText } from './text.ts';

export type Source = Pick<Store, 'size' | 'read'>;

const HEADERS = ['flagged', 'plain'] as const;

/** Text in the place and shape of a copy. */
export interface Sighting {
  readonly offset: number;
  readonly header: (typeof HEADERS)[number];
  readonly variables: number;
}

/** A copy whose CRC is right. */
export interface GoodCopy extends Sighting {
  readonly size: number;
  readonly byteOrder: ByteOrder;
  readonly flag: number;
}

export interface Sightings {
  readonly good: GoodCopy[];
  readonly damaged: Sighting[];
  /** False if the image had so much that resembles an environment that some of it was passed over. */
  thorough: boolean;
}

const STEP = 16 * MiB;
const ROUND_OFFSET = 256;
/** How far before its `=` a copy can start. */
const LOOK_BACK = ROUND_OFFSET;
/** So many bytes of text before a header make it a part of that text. */
const TEXT_CONTEXT = 8;
const MAX_ODD_SIZE = 64 * KiB;
/** fw_setenv leaves old bytes in place of padding, so likely places are tried past it. */
const MAX_UNPADDED_SIZE = MiB;
const MODEST_SIZE = 256 * KiB;
/** Bytes checksummed, at most: a base and a multiple of the bytes scanned. This keeps the time linear. */
const EFFORT = { base: 64 * MiB, perByte: 8, perTry: KiB };
const MAX_SIGHTINGS = 1000;

/** Finds the copies of environments in one pass, in constant memory. It yields how many bytes it has done. */
export function* scanCopies(source: Source): Generator<number, Sightings> {
  const scanner = new Scanner();
  const window = Buffer.allocUnsafe(Math.min(source.size, LOOK_BACK + STEP + MAX_ENV_SIZE));
  for (let done = 0, base = 0, filled = 0; done < source.size; done += STEP) {
    const shift = Math.max(0, done - LOOK_BACK) - base;
    window.copyWithin(0, shift, filled);
    base += shift;
    const kept = filled - shift;
    filled = Math.min(window.length, source.size - base);
    source.read(base + kept, window.subarray(kept, filled));
    scanner.scan(window.subarray(0, filled), base, done - base, Math.min(done - base + STEP, filled));
    yield Math.min(done + STEP, source.size);
  }
  return scanner.sightings;
}

interface Text extends Omit<VariableText, 'variables'> {
  /** Its first `=`. */
  readonly equals: number;
  readonly paddingEnd: number;
}

/** Which sizes a place deserves to have tried. */
interface Reach {
  readonly most: number;
  readonly everySizeTo: number;
  readonly likely: boolean;
}

/** What speaks for a copy at one place. */
interface Evidence {
  /** The offset is a multiple of `ROUND_OFFSET`. */
  readonly round: boolean;
  /** The header is not all text. */
  readonly binary: boolean;
  /** The size up to the end of the padding. */
  readonly padded: number;
  /** How many of the first entries look like variables. */
  readonly tidy: number;
}

function reachOf({ round, binary, padded, tidy }: Evidence): Reach {
  const likely = round && binary;
  const withPadding = likely || tidy > 0 ? padded : Math.min(padded, MODEST_SIZE);
  const withoutPadding = likely && tidy > 0 ? MAX_UNPADDED_SIZE : (round || binary) && tidy > 1 ? MODEST_SIZE : 0;
  const everySizeTo = round || binary ? Math.min(padded, MAX_ODD_SIZE) : 0;
  return { most: Math.max(withPadding, withoutPadding), everySizeTo, likely };
}

class Scanner {
  readonly sightings: Sightings = { good: [], damaged: [], thorough: true };
  readonly #sizes = new SizeFinder();
  /** In two accounts, so that a flood of unlikely places cannot crowd a likely one out. */
  readonly #effort = { likely: 0, unlikely: 0 };
  #bytes: Buffer = Buffer.alloc(0);
  /** The offset of `#bytes` in the image. All other positions are in `#bytes`. */
  #base = 0;

  scan(bytes: Buffer, base: number, from: number, to: number): void {
    this.#bytes = bytes;
    this.#base = base;
    const part = bytes.subarray(0, to);
    if (isFilledWith(part.subarray(from), 0)) return;
    this.#scanText(part, from);
    for (let at = from; at < to; at += ROUND_OFFSET) this.#tryEmpty(at);
  }

  #scanText(part: Buffer, from: number): void {
    const bytes = this.#bytes;
    const last = this.sightings.good.reduce((end, { offset, size }) => Math.max(end, offset + size), 0);
    let text: Text | undefined;
    for (let at = part.indexOf(EQUALS, Math.max(from, last - this.#base)); at >= 0; at = part.indexOf(EQUALS, at)) {
      if (!isNameByte(bytes[at - 1])) {
        while (part[at] === EQUALS) at++;
        continue;
      }
      // What comes before a copy can run into it, so any `=` of a text may be the first of a copy.
      if (!text || at >= text.end) {
        const { end, complete } = followText(bytes, at);
        text = { end, complete, equals: at, paddingEnd: complete ? paddingEnd(bytes, end) : end };
      }
      at = text.complete ? (this.#tryName(at, text) ?? at + 1) : text.end;
    }
  }

  /** The header may end in letters too, so the name can start anywhere before its `=`. Returns a copy's end. */
  #tryName(equals: number, text: Text): number | undefined {
    const bytes = this.#bytes;
    const earliest = Math.max(0, equals - LOOK_BACK + HEADER_SIZE.flagged);
    let name = equals;
    while (name > earliest && isNameByte(bytes[name - 1])) name--;
    let damaged: Sighting | undefined;
    for (; name < equals; name++) {
      for (const header of HEADERS) {
        const at = name - HEADER_SIZE[header];
        if (at < 0) continue;
        const round = (this.#base + at) % ROUND_OFFSET === 0;
        const binary = this.#hasBinary(at, name);
        // A CRC can look like text, but at an odd offset it is taken for one only where the variables begin.
        const midText = text.equals < at && !this.#hasBinary(Math.max(0, at - TEXT_CONTEXT), at);
        const padded = text.paddingEnd - at;
        if (!round && !binary && (midText || padded < ROUND_OFFSET)) continue;
        // A program's table of strings can go on for megabytes.
        if (!(round && binary) && text.end - at > MODEST_SIZE) continue;
        const tidy = round || binary ? tidyVariables(bytes, name, text.end) : 0;
        const size = this.#tryCopy(at, header, text, reachOf({ round, binary, padded, tidy }));
        if (size) return at + size;
        if (round && binary && tidy > 0) damaged ??= { offset: this.#base + at, header, variables: tidy };
      }
    }
    if (damaged) this.#record(this.sightings.damaged, damaged);
    return undefined;
  }

  #hasBinary(from: number, to: number): boolean {
    for (let at = from; at < to; at++) if (this.#bytes[at] !== 0 && !isTextByte(this.#bytes[at])) return true;
    return false;
  }

  /** A copy without variables has no `=` to be found by: it is a header, and then only padding. */
  #tryEmpty(at: number): void {
    const bytes = this.#bytes;
    if (bytes[at + HEADER_SIZE.flagged] !== 0 && bytes[at + HEADER_SIZE.plain] !== 0) return;
    if (at + ROUND_OFFSET > bytes.length || bytes.readInt32LE(at) === 0) return;
    const reach = { most: paddingEnd(bytes, at + HEADER_SIZE.flagged + 1) - at, everySizeTo: 0, likely: false };
    if (reach.most < ROUND_OFFSET) return;
    for (const header of HEADERS) {
      const end = at + HEADER_SIZE[header];
      if (bytes[end] === 0 && this.#tryCopy(at, header, { end }, reach)) return;
    }
  }

  /** Records the copy at `at` and returns its size, if some size makes its CRC right. */
  #tryCopy(at: number, header: Sighting['header'], { end }: Pick<Text, 'end'>, reach: Reach): number | undefined {
    const bytes = this.#bytes.subarray(at, at + Math.min(reach.most, MAX_ENV_SIZE));
    const account = reach.likely ? 'likely' : 'unlikely';
    if (end - at > bytes.length) return undefined;
    if (this.#effort[account] > EFFORT.base + EFFORT.perByte * (this.#base + at)) {
      this.sightings.thorough = false;
      return undefined;
    }
    const headerSize = HEADER_SIZE[header];
    const match = this.#sizes.find({ bytes, headerSize, least: end - at, everySizeTo: reach.everySizeTo });
    this.#effort[account] += EFFORT.perTry + (match?.size ?? bytes.length);
    if (!match) return undefined;
    const variables = bytes[headerSize] ? followText(bytes, bytes.indexOf(EQUALS, headerSize)).variables : 0;
    const flag = header === 'flagged' ? bytes.readUInt8(FLAG_OFFSET) : 0;
    this.#record(this.sightings.good, { offset: this.#base + at, header, variables, flag, ...match });
    return match.size;
  }

  #record<T>(list: T[], sighting: T): void {
    if (list.length < MAX_SIGHTINGS) list.push(sighting);
    else this.sightings.thorough = false;
  }
}
