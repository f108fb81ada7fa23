import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { TOOL_ENV } from './tools.ts';

/** Starts a program to talk to. It is killed when the current test ends. */
export function start(cwd, program, args) {
  const child = spawn(program, args, { cwd, env: TOOL_ENV });
  onTestFinished(() => child.kill('SIGKILL'));
  child.stdin.on('error', () => {});
  const text = { stdout: '', stderr: '' };
  let taken = 0;
  for (const stream of ['stdout', 'stderr']) {
    child[stream].on('data', (bytes) => {
      text[stream] += bytes;
    });
  }
  const ended = once(child, 'close').then(([status]) => ({ status, ...text }));
  return {
    child,
    ended,
    /** Resolves with the output from the last call up to `wanted`. */
    async until(wanted) {
      while (!text.stdout.includes(wanted, taken)) {
        const over = await Promise.race([once(child.stdout, 'data').then(() => undefined), ended]);
        if (over) throw new Error(`ended before '${wanted}':\n${over.stdout}${over.stderr}`);
      }
      const from = taken;
      taken = text.stdout.indexOf(wanted, taken) + wanted.length;
      return text.stdout.slice(from, taken);
    },
  };
}
