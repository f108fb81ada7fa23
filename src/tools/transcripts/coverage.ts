import { readFileSync } from 'node:fs';
import { type ByteString, decodeUtf8 } from '../../../lib/bytes.ts';
import { attempt, BoardError, onHost } from '../../../lib/errors.ts';
import { MiB } from '../../../lib/numbers.ts';
import { decodeTextFile } from '../../../lib/text-file.ts';
import type { Assembly } from '../../board/assembly.ts';
import { COMMAND_STARTED, commandLines, SCRIPT_STARTED, type Script, TYPED } from '../../shell/events.ts';

export const MAX_SOURCE_SIZE = MiB;

/** For each line that holds a command, how many commands ran there. */
export type LineCounts = Map<number, number>;

export interface CoveredFile {
  /** Undefined for a script that is in none of the user's files. */
  readonly path: string | undefined;
  readonly script: Script;
  readonly lines: LineCounts;
}

/** `name=value`, where a backslash at the end of a line continues the value. */
const VARIABLE = /^[ \t]*([^\s#=]+)=((?:.*\\\n)*.*)/gm;
const RUN = /\brun((?:[ \t]+[\w.-]+)+)/g;
const RUN_BY_THE_FIRMWARE = ['preboot', 'bootcmd', 'altbootcmd'];

/** Counts the lines that run, over any number of boards, and then finds the files that they came from. */
export class Coverage {
  /** By text, then by origin. */
  readonly #counts = new Map<ByteString, Map<string, LineCounts>>();

  observe({ firmware: { events } }: Assembly): void {
    events.on(SCRIPT_STARTED, (script) => this.#countsOf(script));
    events.on(COMMAND_STARTED, (event) => {
      const counts = this.#countsOf(event);
      counts?.set(event.line, (counts.get(event.line) ?? 0) + 1);
    });
  }

  /** A script belongs to the first of `sources` that is that script, or that defines it as a variable. */
  attribute(sources: readonly string[]): CoveredFile[] {
    const unclaimed = new Set([...this.#counts.values()].flatMap((origins) => [...origins.values()]));
    const claim = (text: ByteString, runs: (LineCounts | undefined)[], firstLine = 1): [number, number][] => {
      const own = runs.filter((counts) => counts && unclaimed.delete(counts));
      const total = (line: number): number => own.reduce((sum, counts) => sum + (counts?.get(line) ?? 0), 0);
      return commandLines(text).map((line) => [firstLine + line - 1, total(line)]);
    };
    const runsOf = (text: ByteString): LineCounts[] =>
      [...this.#counts]
        .flatMap(([other, origins]) => (comparable(other) === comparable(text) ? [...origins.values()] : []))
        .filter((counts) => unclaimed.has(counts));

    const files: CoveredFile[] = [];
    for (const path of sources) {
      const text = readSource(path);
      if (!text) continue;
      const runs = runsOf(text);
      const lines = runs.length
        ? claim(text, runs)
        : this.#scriptVariables(text, unclaimed).flatMap(({ value, counts, line }) => claim(value, [counts], line));
      if (lines.length) files.push({ path, script: { origin: path, text }, lines: new Map(lines) });
    }
    for (const [text, origins] of this.#counts) {
      for (const [origin, counts] of origins) {
        const lines = unclaimed.has(counts) ? claim(text, [counts]) : [];
        if (lines.length)
          files.push({ path: undefined, script: { origin: decodeUtf8(origin), text }, lines: new Map(lines) });
      }
    }
    return files;
  }

  /** If any variable of an environment file ran: those that did, and those that something is there to run. */
  #scriptVariables(text: ByteString, unclaimed: ReadonlySet<LineCounts>) {
    let line = 1;
    let position = 0;
    const variables = [...text.matchAll(VARIABLE)].map(({ 1: name = '', 2: written = '', index }) => {
      line += text.slice(position, index).split('\n').length - 1;
      position = index;
      const value = written.replaceAll('\\\n', '\n');
      return { name, value, line, counts: this.#counts.get(value)?.get(name) };
    });
    if (!variables.some(({ counts }) => counts && unclaimed.has(counts))) return [];
    const named = [text, ...this.#counts.keys()].flatMap((script) => [...script.matchAll(RUN)]);
    const runnable = new Set([...RUN_BY_THE_FIRMWARE, ...named.flatMap(([, names = '']) => names.split(/\s+/))]);
    return variables.filter(({ name, counts }) => counts || runnable.has(name));
  }

  #countsOf({ origin, text }: Script): LineCounts | undefined {
    if (origin === TYPED) return undefined;
    const origins = this.#counts.get(text) ?? new Map<string, LineCounts>();
    const counts = origins.get(origin) ?? new Map<number, number>();
    this.#counts.set(text, origins.set(origin, counts));
    return counts;
  }
}

export function formatLcov(files: readonly { readonly path: string; readonly lines: LineCounts }[]): string {
  const record = (path: string, lines: LineCounts): string[] => [
    'TN:',
    `SF:${path}`,
    ...[...lines].sort(([a], [b]) => a - b).map(([line, count]) => `DA:${line},${count}`),
    `LF:${lines.size}`,
    `LH:${[...lines.values()].filter(Boolean).length}`,
    'end_of_record\n',
  ];
  return files.map(({ path, lines }) => record(path, lines).join('\n')).join('');
}

function comparable(text: ByteString): ByteString {
  return text.replaceAll('\r\n', '\n').trimEnd();
}

function readSource(path: string): ByteString | undefined {
  const read = (): Buffer => onHost(path, () => readFileSync(path));
  const text = attempt(() => decodeTextFile(read(), path));
  return text instanceof BoardError || text.includes('\0') ? undefined : text;
}
