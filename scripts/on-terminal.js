// Runs a shell command on a pseudo-terminal, which util-linux's `script` provides, and keeps its screen.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import xterm from '@xterm/headless';

const PATIENCE_MS = 60_000;

export function createScreen(columns, rows) {
  return new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
}

/** The rows that show, without their trailing blanks. */
export function rowsOf(screen) {
  const { active } = screen.buffer;
  return Array.from({ length: screen.rows }, (_, y) =>
    active
      .getLine(active.baseY + y)
      .translateToString()
      .trimEnd(),
  );
}

export function runOnTerminal(command, { cwd, env = {}, columns = 80, rows = 24 } = {}) {
  const screen = createScreen(columns, rows);
  const child = spawn('script', ['-qefc', `stty cols ${columns} rows ${rows}; ${command}`, '/dev/null'], {
    cwd,
    env: { PATH: process.env.PATH, SHELL: '/bin/sh', TERM: 'xterm-256color', LANG: 'C.UTF-8', ...env },
  });
  const session = {
    screen,
    /** Every byte so far. */
    received: '',
    ended: once(child, 'close').then(() => new Promise((resolve) => screen.write('', resolve))),
    text: () => rowsOf(screen).join('\n'),
    type: (keys) => void child.stdin.write(keys),
    stop: () => void child.kill('SIGKILL'),
    /** Resolves with the screen's text, once that has the string or matches the pattern. */
    async waitFor(wanted) {
      for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(20)) {
        const text = session.text();
        if (typeof wanted === 'string' ? text.includes(wanted) : wanted.test(text)) return text;
      }
      throw new Error(`the screen never showed ${wanted}:\n${session.text()}`);
    },
  };
  child.stdout.on('data', (bytes) => {
    session.received += bytes.toString('latin1');
    screen.write(bytes);
  });
  return session;
}
