import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { onTestFinished, test } from 'vitest';

// Debian keeps mkfs and fsck out of an ordinary user's PATH.
const PATH = [process.env.PATH, '/usr/sbin', '/sbin'].join(delimiter);

export const TOOL_ENV = { ...process.env, PATH, TZ: 'UTC', SOURCE_DATE_EPOCH: '1700000000', MTOOLS_SKIP_CHECK: '1' };

const isInstalled = (tool) => PATH.split(delimiter).some((folder) => existsSync(join(folder, tool)));

/** `testWith('dtc')(name, body)` is a test that is skipped by name without the tool, and fails instead in CI. */
export function testWith(...tools) {
  const missing = tools.filter((tool) => !isInstalled(tool)).join(', ');
  return (name, body) => {
    if (!missing) return test(name, body);
    if (process.env.CI !== 'true') return test.skip(`${name} (needs ${missing})`, body);
    return test(name, () => {
      throw new Error(`not installed: ${missing}`);
    });
  };
}

/** A new folder that is removed when the current test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'sandboard-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a bash script in `cwd` and returns its output as bytes; throws with its messages if it fails. */
export function shBytes(cwd, script, input?) {
  const options = { cwd, input, env: TOOL_ENV, maxBuffer: 1 << 30 };
  const { status, stdout, stderr } = spawnSync('bash', ['--norc', '-eo', 'pipefail', '-c', script], options);
  if (status !== 0) throw new Error(`${script}\nexited with ${status}\n${stdout}${stderr}`);
  return stdout;
}

export const sh = (cwd, script, input?) => shBytes(cwd, script, input).toString();
