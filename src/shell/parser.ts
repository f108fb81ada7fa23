import type { ByteString } from '../../lib/bytes.ts';
import { MiB } from '../../lib/numbers.ts';
import { LimitReached, MAX_NESTING, MAX_SCRIPT_SIZE } from './limits.ts';
import { Fault, Scanner, type Token } from './scanner.ts';
import type {
  Branch,
  For,
  If,
  List,
  ListItem,
  Node,
  SimpleCommand,
  Statement,
  SyntaxFault,
  While,
  Word,
} from './syntax.ts';

/** `source` and the prompt run each line before they read the next; `run` reads all of a variable first. */
export type Reading = 'by-line' | 'whole';

const OPENERS = new Set(['if', 'for', 'while', 'until']);
const FOLLOWERS = new Set(['then', 'elif', 'else', 'fi', 'in', 'do', 'done']);
const ASSIGNMENT = /^[A-Za-z]\w*=/;

export const MALFORMED_FOR = {
  message: "'for' needs one name, then 'in' and its values on the same line",
  fix: 'write: for name in a b c; do ...; done',
};

export function isAssignment(word: ByteString): boolean {
  return word.includes('=') && ASSIGNMENT.test(word);
}

/** After a fault it goes on with the next line, so that a linter sees the rest. */
export function parseScript(text: ByteString, reading: Reading): Statement[] {
  if (text.length > MAX_SCRIPT_SIZE) throw new LimitReached(`the script is larger than ${MAX_SCRIPT_SIZE / MiB} MiB`);
  // Only a single line keeps its own newline; other text gains one, and so perhaps an empty last line.
  const isOneWholeLine = text.indexOf('\n') === text.length - 1;
  const scanner = new Scanner(isOneWholeLine ? text : `${text}\n`);
  const statements: Statement[] = [];
  while (!scanner.atEnd) statements.push(new Parser(scanner, reading).statement());
  return statements;
}

/** The statement that the lines typed so far begin. */
export function parseTyped(lines: ByteString): Statement {
  if (lines.length > MAX_SCRIPT_SIZE) throw new LimitReached(`the command is larger than ${MAX_SCRIPT_SIZE / MiB} MiB`);
  return new Parser(new Scanner(lines), 'by-line').statement();
}

/** The words of a command into which values have been put. All that follows a bare newline is lost. */
export function parseAgain(text: ByteString): ByteString[] | Fault {
  const scanner = new Scanner(`${text}\n`, true);
  const words: ByteString[] = [];
  try {
    for (let token = scanner.next(); typeof token !== 'string'; token = scanner.next()) words.push(token.literal ?? '');
  } catch (thrown) {
    if (thrown instanceof Fault) return thrown;
    throw thrown;
  }
  return words;
}

/** A block that is being read, for the messages. */
interface Block {
  readonly opener: string;
  readonly line: number;
}

class BlockLeftOpen extends Fault {
  readonly blockLeftOpen = true;
}

class Parser {
  #token: Token = 'end';
  #depth = 0;
  readonly #strays: SyntaxFault[] = [];

  constructor(
    private readonly scanner: Scanner,
    private readonly reading: Reading,
  ) {}

  statement(): Statement {
    const { scanner } = this;
    try {
      const list = this.#list([]);
      const token = this.#token;
      if (typeof token !== 'string') {
        throw new Fault(token.line, `'${token.literal}' is outside any block`, 'remove it, or open its block');
      }
      return {
        list,
        strays: this.#strays,
        fault: undefined,
        unfinished: token === 'end',
        openQuote: scanner.openQuote,
      };
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      const unfinished = scanner.atEnd;
      scanner.skipLine();
      return { list: [], strays: this.#strays, fault, unfinished, openQuote: undefined };
    }
  }

  #advance(): Token {
    this.#token = this.scanner.next();
    return this.#token;
  }

  /** Reads up to a keyword that continues a block, or to the end of the statement. `closers` are the expected ones. */
  #list(closers: readonly string[], { opensBlocks = true } = {}): List {
    const list: ListItem[] = [];
    for (;;) {
      const first = this.#advance();
      let node: Node | undefined;
      if (typeof first !== 'string') {
        const keyword = first.literal ?? '';
        if (FOLLOWERS.has(keyword) && !closers.includes(keyword) && this.scanner.atSeparator) {
          this.#strays.push({
            line: first.line,
            message: `no open block takes '${keyword}' here`,
            fix: 'remove it, or mend its block',
          });
          this.#advance();
        } else if (FOLLOWERS.has(keyword) || (!opensBlocks && OPENERS.has(keyword))) {
          return list;
        } else {
          node = OPENERS.has(keyword) ? this.#block({ opener: keyword, line: first.line }) : this.#simple(first);
        }
      }
      const token = this.#token;
      if (typeof token !== 'string') {
        throw new Fault(token.line, `'${token.source}' directly follows the end of a block`, 'put a ; before it');
      }
      list.push({ node, separator: token === 'newline' || token === 'end' ? ';' : token });
      // After a stray keyword hush no longer sees that a line is complete.
      const endsAtNewline = this.#depth === 0 && this.reading === 'by-line' && this.#strays.length === 0;
      if (token === 'end' || (token === 'newline' && endsAtNewline)) return list;
    }
  }

  #simple(first: Word): SimpleCommand {
    const all: Word[] = [];
    for (let token: Token = first; typeof token !== 'string'; token = this.#advance()) all.push(token);
    const nameAt = all.findIndex(({ parts: [start] }) => typeof start !== 'string' || !isAssignment(start));
    const assignments = nameAt < 0 ? all : all.slice(0, nameAt);
    const words = all.slice(assignments.length);
    const literals = words.flatMap(({ literal }) => literal ?? []);
    return {
      kind: 'simple',
      line: first.line,
      assignments,
      words,
      literals: literals.length === words.length ? literals : undefined,
    };
  }

  #block(block: Block): Node {
    this.#depth++;
    if (this.#depth > MAX_NESTING) throw new LimitReached(`blocks are nested more than ${MAX_NESTING} deep`);
    let node: Node;
    if (block.opener === 'if') node = this.#if(block);
    else if (block.opener === 'for') node = this.#for(block);
    else node = this.#while(block);
    this.#depth--;
    this.#advance();
    return node;
  }

  #if(block: Block): If {
    const branches: Branch[] = [];
    let keyword: string;
    do {
      const condition = this.#clause(block, 'then');
      branches.push({ condition, body: this.#list(['fi', 'elif', 'else']) });
      keyword = this.#expect(block, 'fi', 'elif', 'else');
    } while (keyword === 'elif');
    const otherwise = keyword === 'else' ? this.#clause(block, 'fi') : [];
    return { kind: 'if', line: block.line, branches, otherwise };
  }

  #while(block: Block): While {
    const kind = block.opener === 'while' ? 'while' : 'until';
    const condition = this.#clause(block, 'do');
    return { kind, line: block.line, condition, body: this.#clause(block, 'done') };
  }

  #for(block: Block): For {
    const head: Token[] = [];
    for (let token = this.#advance(); token !== 'end' && !isKeyword(token); token = this.#advance()) head.push(token);
    this.#expect(block, 'in');
    const afterIn = this.#list(['do'], { opensBlocks: false });
    this.#expect(block, 'do');
    const [variable] = head;
    const items = afterIn[0]?.node;
    const hasSeveralNames = head.length > 1;
    const lacksValues = head.length > 0 && afterIn.length === 0;
    const hasLateValues = afterIn.slice(1).some(({ node }) => node);
    return {
      kind: 'for',
      line: block.line,
      variable: typeof variable === 'object' ? variable : undefined,
      items: items?.kind === 'simple' ? [...items.assignments, ...items.words] : [],
      body: this.#clause(block, 'done'),
      malformed: hasSeveralNames || lacksValues || hasLateValues,
    };
  }

  #clause(block: Block, closer: string): List {
    const list = this.#list([closer]);
    this.#expect(block, closer);
    return list;
  }

  #expect({ opener, line }: Block, wanted: string, ...others: string[]): string {
    const token = this.#token;
    const fix = `add '${wanted}'${wanted === 'in' ? '' : ', after a ; or on a new line'}`;
    if (typeof token === 'string') {
      const { openQuote } = this.scanner;
      if (openQuote)
        throw new BlockLeftOpen(openQuote, `a " is never closed, and swallows the '${wanted}'`, 'close it');
      throw new BlockLeftOpen(line, `'${opener}' has no '${wanted}'`, fix);
    }
    const found = token.literal ?? '';
    if (found === wanted || others.includes(found)) return found;
    throw new Fault(token.line, `'${found}' stands where the '${opener}' of line ${line} needs '${wanted}'`, fix);
  }
}

function isKeyword(token: Token): boolean {
  return typeof token !== 'string' && (OPENERS.has(token.literal ?? '') || FOLLOWERS.has(token.literal ?? ''));
}
