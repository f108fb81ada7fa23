const ANY_TEXT = '{*}';
const ANY_LINES = '{...}';
/** Beyond this many pairs of lines, a diff is not worth its memory. */
const MAX_TABLE = 4_000_000;

export function lineMatches(pattern: string, line: string): boolean {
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

export function outputMatches(patterns: readonly string[], lines: readonly string[]): boolean {
  let next = 0;
  let retry: { pattern: number; line: number } | undefined;
  for (let at = 0; at < lines.length; ) {
    const pattern = patterns[next];
    if (pattern === ANY_LINES) retry = { pattern: ++next, line: at };
    else if (pattern !== undefined && lineMatches(pattern, lines[at] ?? '')) [next, at] = [next + 1, at + 1];
    else if (retry) [next, at] = [retry.pattern, ++retry.line];
    else return false;
  }
  return patterns.slice(next).every((pattern) => pattern === ANY_LINES);
}

/** A pattern that still holds (` `) or no longer does (`-`); a line that none expects (`+`), or only `{...}` (`~`). */
export type Edit = readonly [sign: ' ' | '-' | '+' | '~', text: string];

/** The fewest changes that make `patterns` match `lines`. Wildcards that still hold are kept. */
export function editsFor(patterns: readonly string[], lines: readonly string[]): Edit[] {
  const width = lines.length + 1;
  if ((patterns.length + 1) * width > MAX_TABLE) {
    return [...patterns.map((text): Edit => ['-', text]), ...lines.map((text): Edit => ['+', text])];
  }
  const costs = new Uint32Array((patterns.length + 1) * width);
  const cost = (row: number, column: number): number => costs[row * width + column] ?? 0;
  /** The cheapest move from a cell: its total cost, and how far it goes in the patterns and in the lines. */
  const move = (row: number, column: number): readonly [cost: number, rows: number, columns: number] => {
    const [pattern, line] = [patterns[row], lines[column]];
    const price = pattern === ANY_LINES ? 0 : 1;
    const drop = pattern === undefined ? Number.POSITIVE_INFINITY : cost(row + 1, column) + price;
    const add = line === undefined ? Number.POSITIVE_INFINITY : cost(row, column + 1) + price;
    const holds = price && pattern !== undefined && line !== undefined && lineMatches(pattern, line);
    if (holds && cost(row + 1, column + 1) <= Math.min(drop, add)) return [cost(row + 1, column + 1), 1, 1];
    return drop <= add ? [drop, 1, 0] : [add, 0, 1];
  };
  for (let cell = costs.length - 2; cell >= 0; cell--) [costs[cell]] = move(Math.floor(cell / width), cell % width);

  const edits: Edit[] = [];
  for (let row = 0, column = 0; row < patterns.length || column < lines.length; ) {
    const [, rows, columns] = move(row, column);
    const pattern = patterns[row] ?? '';
    if (rows) edits.push([columns || pattern === ANY_LINES ? ' ' : '-', pattern]);
    else edits.push([pattern === ANY_LINES ? '~' : '+', lines[column] ?? '']);
    [row, column] = [row + rows, column + columns];
  }
  return edits;
}
