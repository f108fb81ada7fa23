import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { onTestFinished, test } from 'vitest';
import { TOOL_ENV } from './shell.ts';

export { sh, shBytes, TOOL_ENV } from './shell.ts';

const isInstalled = (tool) => TOOL_ENV.PATH.split(delimiter).some((folder) => existsSync(join(folder, tool)));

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
