import { spawnSync } from 'node:child_process';
import { delimiter } from 'node:path';

// Debian keeps mkfs and fsck out of an ordinary user's PATH.
const PATH = [process.env.PATH, '/usr/sbin', '/sbin'].join(delimiter);

export const TOOL_ENV = { ...process.env, PATH, TZ: 'UTC', SOURCE_DATE_EPOCH: '1700000000', MTOOLS_SKIP_CHECK: '1' };

/** Runs a bash script in `cwd` and returns its output as bytes; throws with its messages if it fails. */
export function shBytes(cwd, script, input?) {
  const options = { cwd, input, env: TOOL_ENV, maxBuffer: 1 << 30 };
  const { status, stdout, stderr } = spawnSync('bash', ['--norc', '-eo', 'pipefail', '-c', script], options);
  if (status !== 0) throw new Error(`${script}\nexited with ${status}\n${stdout}${stderr}`);
  return stdout;
}

export const sh = (cwd, script, input?) => shBytes(cwd, script, input).toString();
