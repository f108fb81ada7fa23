/** A line that is acted on, with the output that is expected after it. */
export interface Exchange {
  /** As written, with its marker. */
  readonly line: string;
  readonly lineNumber: number;
  /** `=>`, `>`, `$` or `@`. */
  readonly marker: string;
  readonly text: string;
  readonly expected: string[];
}

export interface Case {
  readonly name: string;
  readonly lineNumber: number;
  readonly exchanges: Exchange[];
}

const CASE_MARKER = '=== ';
// Editors strip the space from an empty `=> `.
const ACTION = /^(=>|>|\$|@) (.*)|^(=>)$/s;

/** Text before a case's first exchange is a comment. A file with no `===` line is one case, called `title`. */
export function parseTranscript(text: string, title: string): Case[] {
  const lines = text.split('\n');
  const cases: Case[] = lines.some((line) => line.startsWith(CASE_MARKER))
    ? []
    : [{ name: title, lineNumber: 1, exchanges: [] }];
  for (const [index, line] of lines.entries()) {
    const lineNumber = index + 1;
    const exchanges = cases.at(-1)?.exchanges;
    const [, marker, text = '', bare] = ACTION.exec(line) ?? [];
    if (line.startsWith(CASE_MARKER)) cases.push({ name: line.slice(CASE_MARKER.length), lineNumber, exchanges: [] });
    else if (marker || bare) exchanges?.push({ line, lineNumber, marker: marker ?? '=>', text, expected: [] });
    else exchanges?.at(-1)?.expected.push(line);
  }
  return cases.filter(({ exchanges }) => exchanges.length > 0);
}

/** Blanks at the end of a line, and empty lines at the end of an output, do not count. */
export function tidy(lines: readonly string[]): string[] {
  const trimmed = lines.map((line) => line.trimEnd());
  return trimmed.slice(0, trimmed.findLastIndex((line) => line !== '') + 1);
}

/** A line of output as a transcript holds it: with its timing left open, and not mistakable for an exchange. */
export function asExpectation(line: string): string {
  const open = line.replace(/(bytes (?:read|written|skipped)) in \d.*/, '$1 in {*}');
  return ACTION.test(open) || open.startsWith(CASE_MARKER) ? `{*}${open}` : open;
}

/** The transcript with new output for some exchanges, and every other line as it was. */
export function rewrite(text: string, outputs: ReadonlyMap<Exchange, readonly string[]>): string {
  let lines = text.split('\n');
  for (const [exchange, output] of [...outputs].sort(([a], [b]) => b.lineNumber - a.lineNumber)) {
    const end = exchange.lineNumber + tidy(exchange.expected).length;
    lines = [...lines.slice(0, exchange.lineNumber), ...output, ...lines.slice(end)];
  }
  return lines.join('\n');
}
