import { type ByteString, decodeUtf8 } from '../../lib/bytes.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { formatSize, MiB } from '../../lib/numbers.ts';
import { decodeTextFile } from '../../lib/text-file.ts';
import { ExpressionReader } from './expression.ts';
import type { IncludeSearch } from './includes.ts';
import { Macros } from './macros.ts';
import { Scanner } from './scanner.ts';
import { errorAt, MappedText, SourceFile } from './source-map.ts';

const MAX_INCLUDE_DEPTH = 64;
const MAX_INCLUDES = 10_000;
const MAX_OUTPUT = 64 * MiB;

const COMMENT = String.raw`/\*[^]*?(?:\*/|$(?![^]))|//.*`;
const QUOTED = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"?|'(?:[^'\\\n]|\\.\w*)'`;
const QUOTED_IN_LINE = String.raw`"[^"\\\n]*(?:\\[^][^"\\\n]*)*"`;
/** `#address-cells` and `#if-cells` are property names, not directives. */
const KEYWORD = String.raw`(?:include|define|undef|ifn?def|if|elif|else|endif|error|warning|pragma|line)(?![\w,.+*#?@-])`;
const DIRECTIVE = String.raw`^[ \t]*#[ \t]*(${KEYWORD}|(?<=[ \t])(?=\d))((?:${COMMENT}|${QUOTED_IN_LINE}|\\\n|.)*)`;
/** All that the preprocessor acts on or must step over. */
const EVENT = String.raw`${DIRECTIVE}|(${COMMENT}|\\\n)|/include/\s*"([^"\n]*)"|${QUOTED}|(\w+)`;
const COMMENT_OR_QUOTED = new RegExp(`${COMMENT}|(${QUOTED})`, 'g');

const stripComments = (text: ByteString): ByteString =>
  text.replaceAll('\\\n', '').replace(COMMENT_OR_QUOTED, (_, quoted) => quoted ?? ' ');

interface Conditional {
  readonly offset: number;
  /** `waiting` has not met a true condition yet; `done` is past it, or inside a skipped region. */
  state: 'active' | 'waiting' | 'done';
  hasElse: boolean;
}

/** What all the files of one source share. */
interface Unit {
  readonly output: MappedText;
  readonly macros: Macros;
  readonly search: IncludeSearch;
  readonly includedOnce: Set<string>;
  includeCount: number;
}

/** Removes comments, follows includes and conditions, and expands macros. */
export function preprocess(file: SourceFile, search: IncludeSearch, defines: Iterable<[string, string]>): MappedText {
  const unit: Unit = {
    output: new MappedText(file),
    macros: new Macros(),
    search,
    includedOnce: new Set(),
    includeCount: 0,
  };
  for (const [name, value] of defines) unit.macros.define(`${name} ${value}`);
  new FileReader(unit, file, 0).run();
  return unit.output;
}

class FileReader {
  readonly #events = new RegExp(EVENT, 'gm');
  readonly #conditionals: Conditional[] = [];
  /** Where the text starts that has been neither copied nor dropped. */
  #handled = 0;

  constructor(
    private readonly unit: Unit,
    private readonly file: SourceFile,
    private readonly depth: number,
  ) {}

  get #active(): boolean {
    return (this.#conditionals.at(-1)?.state ?? 'active') === 'active';
  }

  run(): void {
    const { file, unit } = this;
    for (let event = this.#events.exec(file.text); event; event = this.#events.exec(file.text)) {
      const [text, directive, operand = '', comment, included, word] = event;
      const isMacro = word !== undefined && this.#active && unit.macros.has(word);
      if (!isMacro && (directive ?? comment ?? included) === undefined) continue;
      const start = event.index + Math.max(text.search(/\S/), 0);
      this.#copyUpTo(start);
      if (isMacro) this.#expand(word, start);
      else if (comment) this.#dropComment(comment, start);
      else if (directive !== undefined) this.#directive(directive, stripComments(operand).trim(), start);
      else if (included !== undefined && this.#active) this.#include(included, start);
      this.#handled = this.#events.lastIndex;
      if (unit.output.text.length > MAX_OUTPUT) {
        throw this.#error(start, `the source grows past ${formatSize(MAX_OUTPUT)}`);
      }
    }
    const unclosed = this.#conditionals.at(-1);
    if (unclosed) throw this.#error(unclosed.offset, 'this condition has no #endif');
    this.#copyUpTo(file.text.length);
  }

  #copyUpTo(offset: number): void {
    if (this.#active) this.unit.output.copy(this.file, this.#handled, offset);
  }

  #dropComment(comment: ByteString, start: number): void {
    if (comment.startsWith('/*') && !comment.slice(2).endsWith('*/')) {
      throw this.#error(start, 'the comment has no end');
    }
    if (comment.startsWith('/')) this.unit.output.insert(this.file, start, ' ');
  }

  #expand(name: string, start: number): void {
    const text = this.#placed(start, () => this.unit.macros.expand(name, () => this.#takeArguments()));
    const wordFollows = /\w/.test(this.file.text.charAt(this.#events.lastIndex));
    this.unit.output.insert(this.file, start, wordFollows ? `${text} ` : text);
  }

  /** Consumes the balanced parentheses that come next, if any do. */
  #takeArguments(): ByteString {
    const tokens = new RegExp(`(\\s+|${COMMENT})|${QUOTED}|[^]`, 'gm');
    const start = this.#events.lastIndex;
    tokens.lastIndex = start;
    let depth = 0;
    for (let token = tokens.exec(this.file.text); token; token = tokens.exec(this.file.text)) {
      if (token[0] === '(') depth++;
      else if (depth === 0 && !token[1]) break;
      else if (token[0] === ')' && --depth === 0) {
        this.#events.lastIndex = tokens.lastIndex;
        return stripComments(this.file.text.slice(start, tokens.lastIndex));
      }
    }
    return depth ? '(' : '';
  }

  #directive(keyword: string, operand: ByteString, start: number): void {
    const { macros, includedOnce } = this.unit;
    if (/^(if|el|endif)/.test(keyword)) this.#conditional(keyword, operand, start);
    else if (!this.#active) return;
    else if (keyword === 'define') this.#placed(start, () => macros.define(operand));
    else if (keyword === 'undef') macros.undefine(this.#macroName(keyword, operand, start));
    else if (keyword === 'error') throw this.#error(start, `#error ${decodeUtf8(operand)}`);
    else if (keyword === 'pragma' && operand === 'once') includedOnce.add(this.file.path);
    else if (keyword === 'line' || keyword === '') this.#lineMarker(operand, start);
    else if (keyword === 'include') {
      const target = /^["<]/.test(operand) ? operand : this.#placed(start, () => macros.expand(operand));
      if (!/^(".+"|<.+>)$/.test(target)) throw this.#error(start, '#include needs "file" or <file>');
      this.#include(target.slice(1, -1), start);
    }
  }

  #conditional(keyword: string, operand: ByteString, start: number): void {
    if (keyword.startsWith('if')) {
      this.#conditionals.push({ offset: start, state: this.#active ? 'waiting' : 'done', hasElse: false });
    }
    const current = keyword === 'endif' ? this.#conditionals.pop() : this.#conditionals.at(-1);
    if (!current) throw this.#error(start, `#${keyword} without #if`);
    if (keyword === 'endif') return;
    if (current.hasElse) throw this.#error(start, `#${keyword} after #else`);
    current.hasElse = keyword === 'else';
    if (current.state !== 'waiting') current.state = 'done';
    else if (current.hasElse || this.#holds(keyword, operand, start)) current.state = 'active';
  }

  #holds(keyword: string, operand: ByteString, start: number): boolean {
    const { macros } = this.unit;
    if (keyword.endsWith('def')) return macros.has(this.#macroName(keyword, operand, start)) === (keyword === 'ifdef');
    const tested = operand.replace(/\bdefined\b\s*(?:\(\s*(\w+)\s*\)|(\w+))/g, (_, enclosed, bare) =>
      macros.has(enclosed ?? bare) ? ' 1 ' : ' 0 ',
    );
    const expanded = this.#placed(start, () => macros.expand(tested));
    const numeric = expanded.replace(/('[^']*')|\b[A-Za-z_]\w*/g, (_, character) => character ?? '0');
    const scanner = new Scanner(numeric, (_, cause) => this.#error(start, `#${keyword}: ${cause}`));
    const value = new ExpressionReader(scanner, true).expression();
    if (!scanner.atEnd) throw scanner.unexpected('an operator');
    return value !== 0n;
  }

  #macroName(keyword: string, operand: ByteString, start: number): string {
    const name = /^[A-Za-z_]\w*/.exec(operand)?.[0];
    if (!name) throw this.#error(start, `#${keyword} needs a name`);
    return name;
  }

  #lineMarker(operand: ByteString, start: number): void {
    const [, line, name] = /^(\d+)(?:\s+"(.*)")?/.exec(operand) ?? [];
    if (!line) throw this.#error(start, '#line needs a line number');
    const file = name ? decodeUtf8(name) : (this.file.markers.at(-1)?.file ?? this.file.path);
    this.file.markers.push({ offset: this.#events.lastIndex + 1, file, line: Number(line) });
  }

  #include(name: ByteString, start: number): void {
    const { unit } = this;
    unit.includeCount++;
    if (this.depth >= MAX_INCLUDE_DEPTH || unit.includeCount > MAX_INCLUDES) {
      throw this.#error(start, `too many includes: does ${decodeUtf8(name)} include itself?`);
    }
    const found = this.#placed(start, () => unit.search.open(name, this.file.path));
    if (unit.includedOnce.has(found.path)) return;
    const text = this.#placed(start, () => decodeTextFile(found.bytes, found.path));
    new FileReader(unit, new SourceFile(found.path, text), this.depth + 1).run();
    unit.output.insert(this.file, start, ' ');
  }

  /** Gives a failure of `work` the location of `offset`. */
  #placed<T>(offset: number, work: () => T): T {
    const result = attempt(work);
    if (result instanceof BoardError) throw this.#error(offset, result.message);
    return result;
  }

  #error(offset: number, cause: string): BoardError {
    return errorAt(this.file.locate(offset), cause);
  }
}
