import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, assert, describe } from 'vitest';
import { formatDiff } from '../src/tools/transcripts/report.ts';
import { readTranscript, TranscriptRunner } from '../src/tools/transcripts/runner.ts';
import { ROOT } from './support/command.ts';
import { sh, TOOL_ENV, testWith } from './support/tools.ts';

const CASES = join(ROOT, 'test/conformance');
const FIXTURE_TOOLS = 'dtc mkimage fw_printenv mkfs.vfat mcopy mke2fs sgdisk sfdisk lz4 lzop zstd bzip2 xz xxd';
const test = testWith(...FIXTURE_TOOLS.split(' '));

let fixtures: string | undefined;
let runner: TranscriptRunner | undefined;

function startRunner() {
  fixtures ??= mkdtempSync(join(tmpdir(), 'sandboard-'));
  sh(fixtures, join(CASES, 'make-fixtures'));
  return new TranscriptRunner({ board: {}, folder: fixtures, files: fixtures, env: TOOL_ENV });
}

afterAll(() => {
  runner?.close();
  if (fixtures) rmSync(fixtures, { recursive: true });
});

describe.each(readdirSync(CASES).filter((name) => name.endsWith('.t')))('%s', (name) => {
  const transcript = readTranscript(join(CASES, name));
  for (const testCase of transcript.cases) {
    test(testCase.name, async () => {
      runner ??= startRunner();
      const mismatches = await runner.run(transcript, testCase);
      assert(mismatches.length === 0, `\n${formatDiff(`test/conformance/${name}`, mismatches)}`);
    });
  }
});
