import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { TOOL_ENV } from './shell.ts';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const SANDBOX = `${ROOT}sandbox`;

/** Runs the real command in `cwd`, with `input` on a pipe. */
export function sandbox(cwd, args, input = '') {
  const { status, stdout, stderr } = spawnSync(SANDBOX, args, { cwd, input, env: TOOL_ENV, encoding: 'utf8' });
  return { status, stdout, stderr };
}
