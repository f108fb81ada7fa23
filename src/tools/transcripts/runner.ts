// Transcripts: files of console lines with the output that is expected of them, as `sandbox test` runs them.
// docs/transcripts.md has the format, which format.ts reads. This file gives each case a folder and a board, play.ts
// plays it, and match.ts compares the output.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { decodeUtf8 } from '../../../lib/bytes.ts';
import { onHost } from '../../../lib/errors.ts';
import { decodeTextFile } from '../../../lib/text-file.ts';
import type { Assembly } from '../../board/assembly.ts';
import type { BoardOptions } from '../../board/options/index.ts';
import { BoardFiles } from './board-files.ts';
import { MAX_SOURCE_SIZE } from './coverage.ts';
import { asExpectation, type Case, parseTranscript, rewrite } from './format.ts';
import { type HostEnvironment, type Mismatch, playExchanges } from './play.ts';
import { ScratchFolder } from './scratch-folder.ts';
import { allFiles, nearbyFiles, type StartingFiles } from './starting-files.ts';
import { Terminal } from './terminal.ts';

export interface Transcript {
  readonly path: string;
  /** With `\n` for the file's `lineEnd`. */
  readonly text: string;
  readonly lineEnd: string;
  readonly cases: readonly Case[];
}

export interface RunnerOptions {
  readonly board: BoardOptions;
  /** Where relative paths start. */
  readonly folder: string;
  /** The folder that each case gets a copy of. Without it, that is `folder` and the transcript's own. */
  readonly files?: string | undefined;
  /** The environment of host commands. */
  readonly env: HostEnvironment;
  readonly maxSteps?: number | undefined;
  observe?(board: Assembly): void;
}

export function readTranscript(path: string): Transcript {
  const bytes = onHost(`cannot read ${path}`, () => readFileSync(path));
  const text = decodeUtf8(decodeTextFile(bytes, path));
  return { path, text, lineEnd: bytes.includes('\r\n') ? '\r\n' : '\n', cases: parseTranscript(text, basename(path)) };
}

/** Writes what the board printed into the transcript's file, in place of what no longer matches. */
export function updateTranscript({ path, text, lineEnd }: Transcript, mismatches: readonly Mismatch[]): void {
  const outputs = mismatches.map(({ exchange, edits }) => {
    const kept = edits.filter(([sign]) => sign === ' ' || sign === '+');
    return [exchange, kept.map(([sign, line]) => (sign === '+' ? asExpectation(line) : line))] as const;
  });
  onHost(`cannot write ${path}`, () => writeFileSync(path, rewrite(text, new Map(outputs)).replaceAll('\n', lineEnd)));
}

/** Runs cases one after the other, each on a new board and on fresh copies of its files. Call `close` at the end. */
export class TranscriptRunner {
  readonly #boardFiles: BoardFiles;
  readonly #startingFiles = new WeakMap<Transcript, StartingFiles>();
  readonly #scratch: ScratchFolder;

  constructor(private readonly options: RunnerOptions) {
    this.#boardFiles = new BoardFiles(options.board, options.folder);
    this.#scratch = new ScratchFolder();
  }

  async run(transcript: Transcript, testCase: Case): Promise<Mismatch[]> {
    const { env, maxSteps, observe } = this.options;
    const scratch = this.#scratch;
    scratch.reset(this.#filesOf(transcript));
    const board = (): BoardOptions => this.#boardFiles.optionsIn(scratch);
    const terminal = new Terminal({ board, folder: scratch.path, maxSteps, observe });
    try {
      return await playExchanges(testCase.exchanges, terminal, scratch.path, env);
    } finally {
      terminal.switchOff();
    }
  }

  /** The user's files that a script could have come from: first those that options name. */
  sources(transcripts: readonly Transcript[]): string[] {
    const starting = transcripts.flatMap((transcript) => [...this.#filesOf(transcript).values()]);
    const small = starting.filter(({ stats }) => stats.isFile() && stats.size <= MAX_SOURCE_SIZE);
    const named = [...this.#boardFiles.filesRead].map((name) => resolve(this.options.folder, name));
    return [...new Set([...named, ...small.map(({ source }) => source)])];
  }

  #filesOf(transcript: Transcript): StartingFiles {
    const known = this.#startingFiles.get(transcript);
    if (known) return known;
    const { folder, files: chosen } = this.options;
    const mentioned = (name: string): boolean => transcript.text.includes(`${name}/`);
    const files =
      chosen === undefined
        ? nearbyFiles([folder, dirname(resolve(folder, transcript.path))], mentioned)
        : allFiles(resolve(folder, chosen));
    // The scratch folder may itself lie below a folder that is copied.
    for (const [path, { source }] of files) if (source.startsWith(this.#scratch.path)) files.delete(path);
    this.#boardFiles.addImagesTo(files);
    this.#startingFiles.set(transcript, files);
    return files;
  }

  close(): void {
    this.#scratch.remove();
  }
}
