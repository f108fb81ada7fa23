import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const SANDBOX = join(ROOT, 'sandbox');

// Node parses extra certificates at every start, which no board needs.
const { NODE_EXTRA_CA_CERTS: _, ...inherited } = process.env;
const env = { ...inherited, PATH: `${process.env.PATH}:/usr/sbin:/sbin` };

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The seconds that a whole process takes. It must print `check`, or the benchmark stops. */
export function timeProcess(cwd, [program, ...args], check = '') {
  const start = performance.now();
  const { stdout, stderr, error } = spawnSync(program, args, { cwd, env, input: '', maxBuffer: 1 << 28 });
  const seconds = (performance.now() - start) / 1000;
  if (error) throw new Error(`cannot run ${program}: ${error.message}`);
  if (!stdout.includes(check)) throw new Error(`${program} did not print '${check}' for: ${args.at(-1)}\n${stderr}`);
  return seconds;
}

export function runShell(cwd, script) {
  timeProcess(cwd, ['bash', '--norc', '-ec', `${script}\necho prepared`], 'prepared');
}

/** The seconds and the peak resident MiB of a process. */
export function timeAndMemory(cwd, command, check) {
  const seconds = timeProcess(cwd, ['time', '-f', '%M', '-o', 'peak', ...command], check);
  return { seconds, mib: Number(readFileSync(join(cwd, 'peak'), 'utf8').trim().split('\n').at(-1)) / 1024 };
}

/** Prints a Markdown table a row at a time. */
export function table(...headings) {
  const line = (cells) => `| ${cells.map((cell, at) => (at ? cell.padStart(12) : cell.padEnd(28))).join(' | ')} |`;
  console.log(`\n${line(headings)}\n${line(headings.map((_, at) => (at ? '--:' : '--')))}`);
  return (...cells) => console.log(line(cells));
}
