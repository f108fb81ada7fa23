import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { runOnTerminal } from '../../../scripts/on-terminal.js';
import { SANDBOX, sandbox } from '../../support/command.ts';
import { scratchFolder, testWith } from '../../support/tools.ts';
import { KEYS } from '../expo/layouts.ts';

const onTerminal = testWith('script');

/** The real command on a pseudo-terminal, between two looks at that terminal's settings. */
function start(flags, env = {}) {
  const cwd = scratchFolder();
  const board = `sh -c 'echo $$ >pid; exec "$0" "$@"' ${SANDBOX} ${flags}`;
  const command = `echo before; stty -g >stty; ${board}; echo status $?; stty -g | cmp - stty && echo same settings`;
  const session = runOnTerminal(command, { cwd, env });
  onTestFinished(session.stop);
  return Object.assign(session, {
    kill: (signal) => process.kill(Number(readFileSync(join(cwd, 'pid'), 'utf8')), signal),
    /** The screen at the end, which must be in its usual modes. */
    async last() {
      await session.ended;
      const { buffer, modes } = session.screen;
      expect([buffer.active.type, modes.mouseTrackingMode, modes.applicationCursorKeysMode]).toEqual([
        'normal',
        'none',
        false,
      ]);
      expect(session.received.lastIndexOf('?25l')).toBeLessThanOrEqual(session.received.lastIndexOf('25h'));
      expect(session.received).not.toMatch(/Setulc|Error on/);
      return session.text().trim();
    },
  });
}

for (const TERM of ['xterm-256color', 'tmux-256color', 'vt100', 'no-such-terminal']) {
  onTerminal(`cedit run on ${TERM}`, async () => {
    const session = start("-q -c 'cedit run && cedit write_env && printenv c.cpu-speed-str'", { TERM });
    await session.waitFor(/┌─+┬─+┐.*CPU speed +\[800 MHz\]/s);
    session.type(KEYS.enter + KEYS.down + KEYS.enter + KEYS.f10);
    // A VT100 has no second screen to go back to.
    expect(await session.last()).toBe(
      `${TERM === 'vt100' ? '' : 'before\n'}c.cpu-speed-str=1.2 GHz\nstatus 0\nsame settings`,
    );
  });
}

onTerminal('a dumb terminal gets the menu as lines of text', async () => {
  const session = start("-q -c 'cedit run'", { TERM: 'dumb' });
  await session.waitFor('> CPU speed');
  session.type(KEYS.escape);
  expect(await session.last()).toMatch(/status 1\nsame settings$/);
  expect(session.received).not.toContain('\x1b');
});

for (const [flags, signal, status] of [
  ["-q -c 'cedit run'", 'SIGTERM', 143],
  ["-q -c 'cedit run'", 'SIGQUIT', 131],
  ["-q --ui -c 'cedit run'", 'SIGHUP', 129],
]) {
  onTerminal(`${signal} during sandbox ${flags} leaves the terminal as it was`, async () => {
    const session = start(flags);
    await session.waitFor('CPU speed');
    session.kill(signal);
    expect(await session.last()).toBe(`before\nstatus ${status}\nsame settings`);
  });
}

onTerminal('--ui shows standard error in the console, and Ctrl-Q leaves nothing behind', async () => {
  const session = start('-q --ui --trace env');
  await session.waitFor('=>');
  session.type('setenv a é\r');
  await session.waitFor(/^\[env\] a=é\n=>.*\+ a=é/ms);
  session.type('\x11');
  expect(await session.last()).toBe('before\nstatus 0\nsame settings');
});

onTerminal('--ui stays alive in an endless loop, and repeats the last output when the board ends', async () => {
  const session = start('-q --ui -t raw');
  await session.waitFor('=>');
  session.type('while true; do setenv busy yes; done\r');
  await session.waitFor('+ busy=yes');
  session.type('\x03');
  await session.waitFor(/done\n(.*\n)?=>/);
  session.type('echo last words; poweroff\r');
  expect(await session.last()).toBe('before\nlast words\npoweroff ...\nstatus 0\nsame settings');
});

onTerminal('an error under --ui is shown on the usual screen', async () => {
  expect(await start('--ui -d missing.dtb').last()).toMatch(
    /^before\nsandbox: cannot read missing.dtb.*\nstatus 2\nsame settings$/,
  );
});

test.each([
  [['--ui'], 'needs a terminal'],
  [['--ui', '-t', 'cooked'], 'needs single keys'],
  [['--ui', '--serial', 'tcp:127.0.0.1:0'], 'give only one'],
])('sandbox %j is refused', (args, cause) => {
  expect(sandbox(scratchFolder(), args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
});
