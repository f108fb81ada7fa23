import type { ByteString } from '../../lib/bytes.ts';
import { type Console, inputEnded } from './console.ts';
import type { History } from './history.ts';
import { control, KeyDecoder, WORD_LEFT, WORD_RIGHT } from './keys.ts';
import { BELL, LineBuffer } from './line-buffer.ts';

const LINE_FEED = 0x0a;

export interface Completion {
  /** The unfinished word at the end of the line. */
  readonly word: ByteString;
  readonly candidates: readonly ByteString[];
}

export interface LineOptions {
  readonly prompt: ByteString;
  /** Text to edit, with the cursor at its end. */
  readonly initial?: ByteString;
  /** Without it, Tab is typed like any other character. */
  readonly complete?: (line: ByteString) => Completion;
  /** The up and down keys walk it, and the new line joins it. */
  readonly history?: History;
  readonly maxLength?: number;
}

/** A line without its newline, Ctrl-C (the cursor stays where it was), or the end of the input. */
export type LineEntry =
  { readonly kind: 'line'; readonly text: ByteString } | { readonly kind: 'interrupted' } | { readonly kind: 'ended' };

/** Prints a prompt and reads a line. The end of the input finishes a line that has been begun. */
export async function readLine(console: Console, options: LineOptions): Promise<LineEntry> {
  console.print(options.prompt);
  const editor = new Editor(console, options);
  const decoder = new KeyDecoder();
  for (let begun = false; ; begun = true) {
    const byte = console.pollByte() ?? (await console.waitForByte());
    if (byte === undefined) return begun ? editor.finish() : { kind: 'ended' };
    for (const key of decoder.push(byte)) {
      if (key === control('c')) return { kind: 'interrupted' };
      if (key === '\r' && console.port.input.peek() === LINE_FEED) console.pollByte();
      if (key === '\r' || key === '\n') return editor.finish();
      editor.press(key);
    }
  }
}

/** For a command that cannot go on without its line: undefined after Ctrl-C, and a failure if the input has ended. */
export async function askLine(console: Console, options: LineOptions): Promise<ByteString | undefined> {
  const entry = await readLine(console, options);
  if (entry.kind === 'line') return entry.text;
  if (entry.kind === 'interrupted') return undefined;
  console.println();
  throw inputEnded();
}

const LIST_WIDTH = 78;
const LIST_INDENT = '  ';
const MAX_LISTED = 18;

class Editor {
  readonly #line: LineBuffer;
  readonly #draw: (text: ByteString) => void;
  /** How many lines back in the history the shown one is. */
  #age = 0;

  constructor(
    console: Console,
    private readonly options: LineOptions,
  ) {
    const { echoes } = console.port;
    this.#draw = (text) => {
      if (!echoes && text !== '') console.print(text);
    };
    this.#line = new LineBuffer(this.#draw, options.maxLength ?? console.maxLineLength);
    // A terminal that edits by itself cannot be handed text, so what is typed there replaces it.
    if (!echoes) this.#line.replace(options.initial ?? '');
  }

  finish(): LineEntry {
    const { text } = this.#line;
    this.#draw('\n');
    this.options.history?.add(text);
    return { kind: 'line', text };
  }

  press(key: ByteString): void {
    const action = ACTIONS.get(key);
    if (action) action(this.#line);
    else if (key === control('p')) this.#recall(this.#age + 1);
    else if (key === control('n')) this.#recall(this.#age - 1);
    else if (key === control('l')) this.#redraw(CLEAR_SCREEN);
    else if (key === '\t' && this.options.complete) this.#complete(this.options.complete);
    else if (key >= ' ' || key === '\t' || key === '\x1b') this.#line.type(key);
  }

  #recall(age: number): void {
    const lines = this.options.history?.lines ?? [];
    if (age < 0 || age > lines.length) {
      this.#draw(BELL);
      return;
    }
    this.#age = age;
    this.#line.replace(lines[lines.length - age] ?? '');
  }

  #complete(complete: (line: ByteString) => Completion): void {
    const line = this.#line;
    const { word, candidates } = line.atEnd ? complete(line.text) : { word: '', candidates: [] };
    const addition =
      candidates.length === 1 ? `${candidates[0]?.slice(word.length)} ` : commonPrefix(candidates).slice(word.length);
    if (addition !== '') {
      line.type(addition);
      if (candidates.length > 1) this.#draw(BELL);
    } else if (candidates.length === 0) {
      this.#draw(BELL);
    } else {
      this.#redraw(formatCandidates(candidates));
    }
  }

  #redraw(above: ByteString): void {
    this.#draw(above + this.options.prompt);
    this.#line.redraw();
  }
}

export const CLEAR_SCREEN = '\x1b[2J\x1b[1;1H';

type Action = (line: LineBuffer) => void;

const rubOut: Action = (line) => line.rubOut(line.previous);
const removeNext: Action = (line) => {
  if (!line.atEnd) line.remove(line.next);
};
const clear: Action = (line) => line.replace('');

const ACTIONS: ReadonlyMap<ByteString, Action> = new Map<ByteString, Action>([
  [control('a'), (line) => line.left()],
  [control('e'), (line) => line.right()],
  [control('b'), (line) => line.left(line.previous)],
  [control('f'), (line) => line.right(line.next)],
  [WORD_LEFT, (line) => line.left(line.previousWord)],
  [WORD_RIGHT, (line) => line.right(line.nextWord)],
  [control('d'), removeNext],
  [control('k'), (line) => line.remove()],
  [control('w'), (line) => line.rubOut(line.previousWord)],
  [control('u'), clear],
  [control('x'), clear],
  [control('o'), (line) => line.toggleOverwriting()],
  ['\b', rubOut],
  ['\x7f', rubOut],
  ['\xff', rubOut],
]);

function commonPrefix([first = '', ...others]: readonly ByteString[]): ByteString {
  let length = 0;
  while (length < first.length && others.every((other) => other[length] === first[length])) length++;
  return first.slice(0, length);
}

function formatCandidates(candidates: readonly ByteString[]): ByteString {
  const listed = candidates.length > MAX_LISTED ? [...candidates.slice(0, MAX_LISTED), '...'] : candidates;
  let text = '';
  let column = LIST_WIDTH;
  for (const candidate of listed) {
    const wraps = column + candidate.length + 1 >= LIST_WIDTH;
    text += (wraps ? `\n${LIST_INDENT}` : ' ') + candidate;
    column = (wraps ? LIST_INDENT.length - 1 : column) + candidate.length + 1;
  }
  return `${text}\n`;
}
