const ANY_TEXT = '{*}';
const ANY_LINES = '{...}';
/** Beyond this many pairs of lines, a diff is not worth its memory. */
const MAX_TABLE = 4_000_000;

function lineMatches(pattern: string, line: string): boolean {
  if (!pattern.includes(ANY_TEXT)) return pattern === line;
  const [head = '', ...middle] = pattern.split(ANY_TEXT);
  const tail = middle.pop() ?? '';
  if (!line.startsWith(head)) return false;
  let position = head.length;
  for (const part of middle) {
    const found = line.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return line.length - tail.length >= position && line.endsWith(tail);
}

/** `{...}` first stands for no lines. Each time that the patterns after it fail, it takes one more. */
export function outputMatches(patterns: readonly string[], lines: readonly string[]): boolean {
  let patternAt = 0;
  let lineAt = 0;
  /** Where the patterns and the lines go on after the latest `{...}`. */
  let resume: { patternAt: number; lineAt: number } | undefined;
  while (lineAt < lines.length) {
    const pattern = patterns[patternAt];
    if (pattern === ANY_LINES) {
      patternAt++;
      resume = { patternAt, lineAt };
    } else if (pattern !== undefined && lineMatches(pattern, lines[lineAt] ?? '')) {
      patternAt++;
      lineAt++;
    } else if (resume) {
      resume.lineAt++;
      patternAt = resume.patternAt;
      lineAt = resume.lineAt;
    } else {
      return false;
    }
  }
  return patterns.slice(patternAt).every((pattern) => pattern === ANY_LINES);
}

/** A pattern that still holds (` `) or no longer does (`-`); a line that none expects (`+`), or only `{...}` (`~`). */
export type Edit = readonly [sign: ' ' | '-' | '+' | '~', text: string];

/** The fewest changes that make `patterns` match `lines`. Wildcards that still hold are kept. */
export function editsFor(patterns: readonly string[], lines: readonly string[]): Edit[] {
  if ((patterns.length + 1) * (lines.length + 1) > MAX_TABLE) {
    return [...patterns.map((text): Edit => ['-', text]), ...lines.map((text): Edit => ['+', text])];
  }
  const table = new EditTable(patterns, lines);
  const edits: Edit[] = [];
  let row = 0;
  let column = 0;
  while (row < patterns.length || column < lines.length) {
    const { move } = table.cheapestFrom(row, column);
    const pattern = patterns[row] ?? '';
    if (move === 'match') edits.push([' ', pattern]);
    if (move === 'drop-pattern') edits.push([pattern === ANY_LINES ? ' ' : '-', pattern]);
    if (move === 'add-line') edits.push([pattern === ANY_LINES ? '~' : '+', lines[column] ?? '']);
    if (move !== 'add-line') row++;
    if (move !== 'drop-pattern') column++;
  }
  return edits;
}

/** The usual table of an edit distance: a cell is the cost of matching the patterns and lines from there on. */
class EditTable {
  readonly #width: number;
  readonly #costs: Uint32Array;

  constructor(
    private readonly patterns: readonly string[],
    private readonly lines: readonly string[],
  ) {
    this.#width = lines.length + 1;
    this.#costs = new Uint32Array((patterns.length + 1) * this.#width);
    // The last cell, where nothing is left of either, costs nothing.
    for (let cell = this.#costs.length - 2; cell >= 0; cell--) {
      this.#costs[cell] = this.cheapestFrom(Math.floor(cell / this.#width), cell % this.#width).cost;
    }
  }

  cheapestFrom(row: number, column: number): { move: 'match' | 'drop-pattern' | 'add-line'; cost: number } {
    const pattern = this.patterns[row];
    const line = this.lines[column];
    const price = pattern === ANY_LINES ? 0 : 1;
    const drop = pattern === undefined ? Number.POSITIVE_INFINITY : this.#cost(row + 1, column) + price;
    const add = line === undefined ? Number.POSITIVE_INFINITY : this.#cost(row, column + 1) + price;
    if (pattern !== undefined && pattern !== ANY_LINES && line !== undefined && lineMatches(pattern, line)) {
      const cost = this.#cost(row + 1, column + 1);
      if (cost <= Math.min(drop, add)) return { move: 'match', cost };
    }
    return drop <= add ? { move: 'drop-pattern', cost: drop } : { move: 'add-line', cost: add };
  }

  #cost(row: number, column: number): number {
    return this.#costs[row * this.#width + column] ?? 0;
  }
}
