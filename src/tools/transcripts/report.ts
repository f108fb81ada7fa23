import type { Case } from './format.ts';
import type { Mismatch } from './play.ts';

const CONTEXT_LINES = 3;

export interface CaseResult {
  readonly path: string;
  readonly testCase: Case;
  readonly mismatches: readonly Mismatch[];
  readonly seconds: number;
}

/** For each exchange that went wrong: where it is, and a diff from the expected output to the actual one. */
export function formatDiff(path: string, mismatches: readonly Mismatch[]): string {
  const lines = mismatches.flatMap(({ exchange, edits }) => {
    const nearChange = (index: number): boolean =>
      edits.slice(Math.max(0, index - CONTEXT_LINES), index + CONTEXT_LINES + 1).some(([sign]) => sign !== ' ');
    const shown = edits.flatMap(([sign, text], index) => {
      if (nearChange(index)) return [sign + text];
      return index === 0 || nearChange(index - 1) ? [' ...'] : [];
    });
    return [`@@ ${path}:${exchange.lineNumber} @@`, ` ${exchange.line}`, ...shown];
  });
  return lines.map((line) => `${line}\n`).join('');
}

/** JUnit XML, with a suite for each transcript. */
export function formatJunit(results: readonly CaseResult[]): string {
  const totals = (group: readonly CaseResult[]): string => {
    const failures = group.filter(({ mismatches }) => mismatches.length > 0).length;
    const seconds = group.reduce((sum, result) => sum + result.seconds, 0);
    return `tests="${group.length}" failures="${failures}" time="${seconds.toFixed(3)}"`;
  };
  const suites = [...new Set(results.map(({ path }) => path))].flatMap((path) => {
    const group = results.filter((result) => result.path === path);
    return [`  <testsuite name="${xml(path)}" ${totals(group)}>`, ...group.map(junitCase), '  </testsuite>'];
  });
  const header = '<?xml version="1.0" encoding="UTF-8"?>';
  return [header, `<testsuites ${totals(results)}>`, ...suites, '</testsuites>', ''].join('\n');
}

function junitCase({ path, testCase, mismatches, seconds }: CaseResult): string {
  const place = `classname="${xml(path)}" file="${xml(path)}" line="${testCase.lineNumber}"`;
  const tag = `    <testcase name="${xml(testCase.name)}" ${place} time="${seconds.toFixed(3)}"`;
  const [first] = mismatches;
  if (!first) return `${tag}/>`;
  const message = xml(`unexpected output after ${first.exchange.line}`);
  const failure = `<failure message="${message}">${xml(formatDiff(path, mismatches))}</failure>`;
  return `${tag}>\n      ${failure}\n    </testcase>`;
}

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** XML has no way to write most control characters. */
function xml(text: string): string {
  return text.replace(/[&<>"\0-\x08\x0b-\x1f\ufffe\uffff]/g, (char) => ENTITIES[char] ?? '\ufffd');
}
