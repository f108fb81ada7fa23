import type { ByteString } from '../../lib/bytes.ts';
import { KiB } from '../../lib/numbers.ts';
import { parseScript, type Reading } from './parser.ts';
import type { Statement } from './syntax.ts';

const MAX_CACHED_TEXT = 256 * KiB;
/** What an entry costs besides its text, so that many tiny scripts are bounded too. */
const ENTRY_COST = 64;

/** The trees of the scripts that ran lately. Trees never change, so forks share one cache. */
export class ParseCache {
  readonly #trees = { 'by-line': new Map<ByteString, Statement[]>(), whole: new Map<ByteString, Statement[]>() };
  #size = 0;

  parse(text: ByteString, reading: Reading): readonly Statement[] {
    const known = this.#trees[reading].get(text);
    if (known) return known;
    const statements = parseScript(text, reading);
    const cost = text.length + ENTRY_COST;
    if (cost > MAX_CACHED_TEXT) return statements;
    if (this.#size + cost > MAX_CACHED_TEXT) {
      for (const trees of Object.values(this.#trees)) trees.clear();
      this.#size = 0;
    }
    this.#size += cost;
    this.#trees[reading].set(text, statements);
    return statements;
  }
}
