import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { toBytes } from '../../../lib/bytes.ts';
import { BoardError, onHost } from '../../../lib/errors.ts';
import type { BoardOptions } from '../../board/options/index.ts';
import { Coverage, type CoveredFile, formatLcov } from '../../tools/transcripts/coverage.ts';
import { type CaseResult, formatDiff, formatJunit } from '../../tools/transcripts/report.ts';
import { readTranscript, TranscriptRunner, updateTranscript } from '../../tools/transcripts/runner.ts';
import { atExit, EXIT } from '../exit.ts';
import type { TestValues } from './test-flags.ts';

export async function runTests(values: TestValues, named: readonly string[], board: BoardOptions): Promise<number> {
  // In `--coverage *.t` the first transcript is no file to overwrite.
  const swallowed = [values.junit, values.coverage].filter((value) => value !== undefined).filter(isTranscriptPath);
  const operands = [...swallowed, ...named];
  const reportPath = (value: string, usual: string): string =>
    value === '' || swallowed.includes(value) ? usual : value;
  const coverage = values.coverage === undefined ? undefined : new Coverage();
  if (operands.length === 0) throw new BoardError('name the transcripts to run: sandbox test <file.t>...');
  const transcripts = [...new Set(operands.flatMap(transcriptsAt))].map(readTranscript);
  const selected = ({ name }: { name: string }): boolean => name.includes(values.only ?? '');
  if (!transcripts.some(({ cases }) => cases.some(selected))) {
    throw new BoardError(
      values.only ? `no case's name contains '${values.only}'` : `no case in ${operands.join(', ')}`,
    );
  }
  const picked = ['default_fdt', 'test_fdt'].some((flag) => Reflect.get(values, flag));
  const runner = new TranscriptRunner({
    board: picked ? board : { ...board, board: undefined },
    folder: process.cwd(),
    files: values.files ?? (typeof board.hostfs === 'string' ? board.hostfs : undefined),
    env: process.env,
    maxSteps: values['max-steps'],
    observe: (started) => coverage?.observe(started),
  });
  atExit(() => runner.close());

  const results: CaseResult[] = [];
  let updated = 0;
  for (const transcript of transcripts) {
    const { path } = transcript;
    const stale: CaseResult['mismatches'][] = [];
    for (const testCase of transcript.cases.filter(selected)) {
      const start = performance.now();
      let mismatches = await runner.run(transcript, testCase);
      if (mismatches.length > 0) {
        const update = values.update && !mismatches.some(({ fatal }) => fatal);
        process.stdout.write(`${update ? 'UPDATED' : 'FAIL'} ${path}: ${testCase.name}\n`);
        if (!values.quiet) process.stdout.write(coloured(formatDiff(path, mismatches)));
        if (update) {
          stale.push(mismatches);
          mismatches = [];
        }
      }
      results.push({ path, testCase, mismatches, seconds: (performance.now() - start) / 1000 });
      await nextTurn();
    }
    if (stale.length > 0) updateTranscript(transcript, stale.flat());
    updated += stale.length;
  }

  if (values.junit !== undefined) writeReport(reportPath(values.junit, 'junit.xml'), formatJunit(results));
  if (coverage)
    writeCoverage(reportPath(values.coverage ?? '', 'lcov.info'), coverage.attribute(runner.sources(transcripts)));
  const failed = results.filter(({ mismatches }) => mismatches.length > 0).length;
  const passed = results.length - failed - updated;
  process.stdout.write(`${passed} passed, ${failed} failed${values.update ? `, ${updated} updated` : ''}\n`);
  return failed > 0 ? EXIT.failure : EXIT.success;
}

function isTranscriptPath(path: string): boolean {
  return path.endsWith('.t') || (existsSync(path) && statSync(path).isDirectory());
}

/** A folder stands for the .t files in it. */
function transcriptsAt(path: string): string[] {
  if (!onHost(`cannot read ${path}`, () => statSync(path)).isDirectory()) return [path];
  const names = onHost(`cannot read ${path}`, () => readdirSync(path));
  return names
    .filter((name) => name.endsWith('.t'))
    .sort()
    .map((name) => join(path, name));
}

function coloured(diff: string): string {
  if (!process.stdout.isTTY || !process.stdout.hasColors()) return diff;
  return diff.replace(/^[-+].*/gm, (line) => `\x1b[${line.startsWith('-') ? 31 : 32}m${line}\x1b[0m`);
}

function writeCoverage(path: string, files: readonly CoveredFile[]): void {
  const taken = new Set<string>();
  const located = files.map(({ path: source, script, lines }) => {
    if (source !== undefined) return { path: relative('.', source), lines };
    // A viewer needs a file to show, so a script from an image or a typed variable gets one.
    const stem = join(`${path}.scripts`, script.origin.replace(/[^\w@.-]+|^\./g, '_'));
    let copy = stem;
    for (let count = 2; taken.has(copy); count++) copy = `${stem}-${count}`;
    taken.add(copy);
    writeReport(copy, toBytes(script.text));
    return { path: copy, lines };
  });
  writeReport(path, formatLcov(located));
  for (const { path, lines } of located) {
    const missed = [...lines].flatMap(([line, count]) => (count ? [] : line));
    const which = missed.length ? `; not run: ${missed.join(', ')}` : '';
    process.stdout.write(`${path}: ${lines.size - missed.length} of ${lines.size} lines ran${which}\n`);
  }
}

function writeReport(path: string, text: string | Uint8Array): void {
  onHost(`cannot write ${path}`, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  });
}
