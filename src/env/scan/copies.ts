import { isFilledWith } from '../../../lib/bytes.ts';
import { KiB, MiB } from '../../../lib/numbers.ts';
import type { Store } from '../../../state/store.ts';
import { type ByteOrder, FLAG_OFFSET, HEADER_SIZE } from '../image.ts';
import { MAX_ENV_SIZE } from '../location.ts';
import { SizeFinder } from './sizes.ts';
import { EQUALS, followText, isNameByte, isTextByte, paddingEnd, type VariableText } from './text.ts';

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
const MAX_ODD_SIZE = 64 * KiB;
/** fw_setenv leaves old bytes in place of padding, so likely places are tried past it. */
const UNPADDED_REACH = { round: MiB, other: 128 * KiB };
/** Bytes checksummed, at most: a base and a multiple of the bytes scanned. This keeps the time linear. */
const EFFORT = { base: 512 * MiB, perByte: 8, perTry: KiB };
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

interface Text extends VariableText {
  /** Its first `=`. */
  readonly equals: number;
  readonly paddingEnd: number;
}

class Scanner {
  readonly sightings: Sightings = { good: [], damaged: [], thorough: true };
  readonly #sizes = new SizeFinder();
  #effort = 0;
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
        const { end, complete, variables } = followText(bytes, at);
        text = { end, complete, variables, equals: at, paddingEnd: complete ? paddingEnd(bytes, end) : end };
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
        // A CRC can look like text, but is then taken for one only where the text begins.
        const begins = binary || (equals === text.equals && !isTextByte(bytes[at - 1]));
        if (!round && !begins) continue;
        const size = this.#tryCopy(at, header, text, round, round || binary);
        if (size) return at + size;
        if (round && begins) damaged ??= { offset: this.#base + at, header, variables: text.variables };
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
    if (bytes[at + 8] !== bytes[at + 9] || !isFilledWith(bytes.subarray(at + 8, at + ROUND_OFFSET), bytes[at + 8] ?? 0))
      return;
    const padded = { complete: true, variables: 0, equals: at, paddingEnd: paddingEnd(bytes, at + 8) };
    for (const header of HEADERS) {
      const end = at + HEADER_SIZE[header];
      if (bytes[end] === 0 && this.#tryCopy(at, header, { ...padded, end }, false, false)) return;
    }
  }

  /** Records the copy at `at` and returns its size, if some size makes its CRC right. */
  #tryCopy(at: number, header: Sighting['header'], text: Text, round: boolean, anySize: boolean): number | undefined {
    const [least, padded] = [text.end - at, text.paddingEnd - at];
    const reach = round ? UNPADDED_REACH.round : text.variables > 1 ? UNPADDED_REACH.other : 0;
    const bytes = this.#bytes.subarray(at, at + Math.min(Math.max(padded, reach), MAX_ENV_SIZE));
    if (least > bytes.length || !this.#spend(bytes.length, at)) return undefined;
    const headerSize = HEADER_SIZE[header];
    const everySizeTo = anySize ? Math.min(padded, MAX_ODD_SIZE) : 0;
    const match = this.#sizes.find({ bytes, headerSize, least, everySizeTo });
    this.#effort -= bytes.length - (match?.size ?? bytes.length);
    if (!match) return undefined;
    const variables = bytes[headerSize] ? followText(bytes, bytes.indexOf(EQUALS, headerSize)).variables : 0;
    const flag = header === 'flagged' ? bytes.readUInt8(FLAG_OFFSET) : 0;
    this.#record(this.sightings.good, { offset: this.#base + at, header, variables, flag, ...match });
    return match.size;
  }

  #spend(length: number, at: number): boolean {
    const affordable = this.#effort < EFFORT.base + EFFORT.perByte * (this.#base + at);
    if (affordable) this.#effort += EFFORT.perTry + length;
    else this.sightings.thorough = false;
    return affordable;
  }

  #record<T>(list: T[], sighting: T): void {
    if (list.length < MAX_SIGHTINGS) list.push(sighting);
    else this.sightings.thorough = false;
  }
}
