// extlinux.conf and PXELINUX configurations, as U-Boot reads them: a small part of SYSLINUX's syntax.

import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError, SilentFailure, silentFailure } from '../../../lib/errors.ts';
import { parseSigned } from '../../../lib/parse-number.ts';

export interface Label {
  readonly name: ByteString;
  /** In the menu, from 1. */
  readonly number: number;
  /** What the menu shows in place of the name. */
  title?: ByteString;
  /** A path, with `#configuration` after it for a FIT. */
  kernel?: ByteString;
  initrd?: ByteString;
  fdt?: ByteString;
  fdtdir?: ByteString;
  /** Paths, with spaces between them. */
  fdtoverlays?: ByteString;
  append?: ByteString;
  ipappend?: number;
  localboot?: number;
  kaslrseed?: boolean;
}

/** An extlinux.conf or a PXELINUX configuration, with all that it includes. */
export interface Config {
  readonly labels: Label[];
  title?: ByteString;
  default?: ByteString;
  fallback?: ByteString;
  prompt: boolean;
  /** In tenths of a second; 0 waits for ever. */
  timeout: number;
}

export interface ParserHost {
  /** For complaints about lines that are skipped. */
  println(text: ByteString): void;
  /** The text of an included file. */
  include(path: ByteString): Promise<ByteString>;
}

const DEEPEST_NESTING = 16;
/** Bounds a file that includes itself more than once. */
const MOST_INCLUDES = 256;

/** The keywords of which only a label's first line counts, with the field that each sets. */
const SET_ONCE = new Map<string, 'initrd' | 'fdt' | 'fdtdir' | 'fdtoverlays'>([
  ['initrd', 'initrd'],
  ['fdt', 'fdt'],
  ['devicetree', 'fdt'],
  ['fdtdir', 'fdtdir'],
  ['devicetreedir', 'fdtdir'],
  ['fdtoverlays', 'fdtoverlays'],
  ['devicetree-overlay', 'fdtoverlays'],
]);

/** The start of a line, cut after its first word. */
class Words {
  /** With the blanks before it, as complaints show it. */
  readonly written: ByteString;
  readonly keyword: string;
  readonly #rest: ByteString;

  constructor(text: ByteString) {
    this.written = /^[ \t]*[^ \t\r\v\f]*/.exec(text)?.[0] ?? '';
    this.keyword = this.written.replace(/^[ \t]*/, '').toLowerCase();
    this.#rest = text.slice(this.written.length);
  }

  get next(): Words {
    return new Words(this.#rest);
  }

  /** All the rest of the line: a `#` in it starts no comment, and blanks at its end are kept, as on a board. */
  get text(): ByteString {
    const text = this.#rest.replace(/^[ \t]*/, '');
    if (text === '' || text.startsWith('#')) throw new BoardError(`Expected string literal: ${this.#rest}\n`);
    return text;
  }

  get number(): number {
    const { keyword } = this.next;
    if (keyword === '') throw new BoardError(`Expected string: ${this.#rest}\n`);
    return parseSigned(keyword);
  }
}

/** Fails with U-Boot's complaint about the line that ends the parse. */
export async function parseConfig(text: ByteString, host: ParserHost): Promise<Config> {
  const parser = new Parser(host);
  await parser.file(text, 1);
  return parser.config;
}

class Parser {
  readonly config: Config = { labels: [], prompt: false, timeout: 0 };
  #includes = 0;

  constructor(private readonly host: ParserHost) {}

  async file(text: ByteString, depth: number): Promise<void> {
    if (depth > DEEPEST_NESTING) throw new BoardError(`Maximum nesting (${DEEPEST_NESTING}) exceeded`, 'ELOOP');
    let label: Label | undefined;
    for (const line of text.split('\n')) {
      const words = new Words(line);
      if (words.keyword === '' || words.keyword.startsWith('#')) continue;
      // The first line that is not for a label ends the label, so the label's later lines are lost too.
      if (label && this.#labelLine(label, words)) continue;
      if (words.keyword === 'label') {
        label = { name: words.text, number: this.config.labels.length + 1 };
        this.config.labels.push(label);
      } else {
        label = undefined;
        await this.#globalLine(words, depth);
      }
    }
  }

  async #globalLine(words: Words, depth: number): Promise<void> {
    const { config } = this;
    const { keyword } = words;
    if (keyword === 'default' || keyword === 'ontimeout') config.default = words.text;
    else if (keyword === 'fallback') config.fallback = words.text;
    else if (keyword === 'timeout') config.timeout = words.number;
    else if (keyword === 'prompt') this.#promptLine(words);
    else if (keyword === 'include') await this.#include(words.text, depth);
    else if (keyword === 'menu') await this.#menuLine(words.next, depth);
    else this.host.println(`Ignoring unknown command: ${words.written}`);
  }

  /** Without a number it changes nothing. */
  #promptLine(words: Words): void {
    if (words.next.keyword !== '') this.config.prompt = words.number !== 0;
  }

  async #menuLine(words: Words, depth: number): Promise<void> {
    this.config.prompt = true;
    if (words.keyword === 'title') this.config.title = words.text;
    else if (words.keyword === 'include') await this.#include(words.text, depth);
    else if (words.keyword !== 'background') this.host.println(`Ignoring malformed menu command: ${words.written}`);
  }

  async #include(path: ByteString, depth: number): Promise<void> {
    this.#includes++;
    if (this.#includes > MOST_INCLUDES) throw new BoardError(`More than ${MOST_INCLUDES} included files`, 'ELOOP');
    const text = await this.host.include(path).catch(silentFailure);
    if (text instanceof SilentFailure) throw new BoardError(`Couldn't retrieve ${path}`, 'ENOENT');
    await this.file(text, depth + 1);
  }

  /** False if the line is not one for a label. */
  #labelLine(label: Label, words: Words): boolean {
    const { keyword } = words;
    const field = SET_ONCE.get(keyword);
    if (field) label[field] ??= words.text;
    else if (keyword === 'kernel' || keyword === 'linux') label.kernel = words.text;
    else if (keyword === 'append') setAppend(label, words.text);
    else if (keyword === 'localboot' || keyword === 'ipappend') label[keyword] = words.number;
    else if (keyword === 'kaslrseed') label.kaslrseed = true;
    else if (keyword === 'menu') this.#labelMenuLine(label, words.next);
    else return false;
    return true;
  }

  #labelMenuLine(label: Label, words: Words): void {
    if (words.keyword === 'default') this.config.default = label.name;
    else if (words.keyword === 'label') label.title = words.text;
    else this.host.println(`Ignoring malformed menu command: ${words.written}`);
  }
}

function setAppend(label: Label, text: ByteString): void {
  label.append = text;
  const initrd = /initrd=([^ ]*)/.exec(text)?.[1];
  if (initrd !== undefined) label.initrd ??= initrd;
}
