import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';
import { SANDBOX } from './command.ts';
import { TOOL_ENV } from './tools.ts';

/** Collects a stream. `until` gives what came up to the end of a match, and fails if the stream ends first. */
export function collect(stream) {
  let [text, taken, closed] = ['', 0, false];
  let wake = () => undefined;
  stream.on('data', (bytes) => {
    text += bytes.toString('latin1');
    wake();
  });
  const whole = new Promise<string>((resolve) => {
    stream.on('close', () => {
      closed = true;
      wake();
      resolve(text);
    });
  });
  return {
    whole,
    async until(pattern) {
      for (;;) {
        const match = pattern.exec(text.slice(taken));
        if (match) {
          const from = taken;
          taken += match.index + match[0].length;
          return text.slice(from, taken);
        }
        if (closed) throw new Error(`no ${pattern} in: ${text}`);
        await new Promise((resolve) => {
          wake = resolve;
        });
      }
    },
  };
}

/** Starts the real command with flags that make it listen, and gives its port. It is killed when the test ends. */
export async function listening(cwd, args) {
  const child = spawn(SANDBOX, args, { cwd, env: TOOL_ENV, stdio: ['ignore', 'ignore', 'pipe'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  const exited = once(child, 'exit').then(([status]) => status);
  const stderr = collect(child.stderr);
  const port = Number(/:(\d+)\n$/.exec(await stderr.until(/listening on 127\.0\.0\.1:\d+\n/))[1]);
  return { child, port, stderr, exited };
}

export async function dial(port) {
  const socket = connect({ host: '127.0.0.1', port, allowHalfOpen: false });
  onTestFinished(() => void socket.destroy());
  const received = collect(socket);
  await once(socket, 'connect');
  socket.on('error', () => undefined);
  return { socket, ...received, send: (text) => socket.write(text, 'latin1') };
}

/** Runs a program while this process goes on serving. */
export function runTool(cwd, program, args) {
  return new Promise<{ status: number; output: string }>((resolve) => {
    execFile(program, args, { cwd, env: TOOL_ENV }, (error, stdout, stderr) =>
      resolve({ status: error ? Number(error.code ?? -1) : 0, output: stdout + stderr }),
    );
  });
}

/** flashrom allows its first exchange only 50 ms, which a loaded machine can miss; nothing has been done by then. */
export async function flashrom(cwd, port, ...args) {
  for (let tries = 1; ; tries++) {
    const result = await runTool(cwd, 'flashrom', ['-p', `serprog:ip=127.0.0.1:${port}`, ...args]);
    if (tries === 3 || !result.output.includes('Programmer initialization failed')) return result;
  }
}
