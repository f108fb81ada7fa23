import type { ByteString } from '../../../lib/bytes.ts';
import type { Warning } from '../../../lib/events.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import type { Word } from '../../shell/syntax.ts';

interface Range {
  readonly start: number;
  readonly end: number;
}

const FLASH_COMMANDS = new Set(['sf', 'nand', 'mtd']);
const EVERYTHING: Range = { start: 0, end: Number.POSITIVE_INFINITY };
/** The largest common sector, to which `sf erase` may round `+length` up. */
const SECTOR = 0x40000;
const MAX_RANGES = 256;

/** Follows what the script may have erased so far. What it cannot tell counts as erased. */
export class Erases {
  readonly #erased = new Map<string, Range[]>();

  /** For a script that cannot be seen, and so may erase anything. */
  assumeAll(): void {
    for (const command of FLASH_COMMANDS) this.#erased.set(command, [EVERYTHING]);
  }

  check([first, action, ...args]: readonly Word[]): Warning | undefined {
    const command = first?.literal ?? '';
    const verb = action?.literal ?? '';
    if (!FLASH_COMMANDS.has(command)) return undefined;
    const erased = this.#erased.get(command) ?? [];
    const texts = command === 'mtd' ? [] : args.map(({ literal }) => literal);
    if (/^(erase|scrub)/.test(verb)) {
      const range = erased.length < MAX_RANGES ? rangeOf(texts[0], texts[1]) : undefined;
      this.#erased.set(command, range ? [...erased, range].sort((a, b) => a.start - b.start) : [EVERYTHING]);
    }
    if (!verb.startsWith('write')) return undefined;
    const written = rangeOf(texts[1], texts[2] ?? '1');
    const isErased = written ? covers(erased, written) : erased.length > 0;
    if (isErased) return undefined;
    const what = erased.length ? 'all of this range' : 'the flash';
    return {
      rule: 'write-without-erase',
      message: `nothing erases ${what} before this write, and writing only clears bits`,
      fix: `add ${command} erase before it${command === 'sf' ? ', or use sf update' : ''}`,
    };
  }
}

function rangeOf(offset: ByteString = '', length: ByteString = ''): Range | undefined {
  const start = parseStrict(offset, 16);
  const size = parseStrict(length.replace(/^\+/, ''), 16);
  if (start === undefined || size === undefined) return undefined;
  return { start, end: start + (length.startsWith('+') ? Math.ceil(size / SECTOR) * SECTOR : size) };
}

/** `ranges` are sorted by their start. */
function covers(ranges: readonly Range[], { start, end }: Range): boolean {
  let reached = start;
  for (const range of ranges) {
    if (range.start <= reached) reached = Math.max(reached, range.end);
  }
  return reached >= end;
}
