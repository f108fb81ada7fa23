import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SimulatedClock } from '../../../drivers/clock.ts';
import { Assembly } from '../../../src/board/assembly.ts';
import { LifeCycle } from '../../../src/board/life-cycle.ts';
import { createBoard } from '../../../src/index.ts';
import { RunEnded } from '../../../src/shell/ending.ts';
import { testPort } from '../../support/board.ts';
import { SANDBOX, sandbox } from '../../support/command.ts';
import { start } from '../../support/running.ts';
import { scratchFolder } from '../../support/tools.ts';

function folderWith(defaultEnv) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'env'), defaultEnv);
  return folder;
}

function lifeWith(defaultEnv, settings) {
  const port = testPort();
  const surroundings = { port, folder: '/', clock: new SimulatedClock() };
  const board = Assembly.create({ defaultEnv: Buffer.from(defaultEnv) }, surroundings);
  return { port, life: new LifeCycle(board, { quiet: true, ...settings }) };
}

const script =
  (text) =>
  ({ shell }) =>
    shell.runScript(text, 'test');

describe('a boot loop with no limit', () => {
  test.each([
    ['SIGTERM', 'bootcmd=reset'],
    ['SIGINT', 'bootcmd=reset'],
    ['SIGTERM', 'preboot=reset'],
  ])('hears %s under %s', async (signal, variable) => {
    const flags = ['-q', '--default-env', 'env', '-b', '--reboot', '--max-resets', '0'];
    const { child, until } = start(folderWith(`${variable}\n`), SANDBOX, flags);
    // More resets than the usual limit allows.
    for (let reset = 0; reset < 30; reset++) await until('resetting');
    child.kill(signal);
    const [status] = await once(child, 'exit');
    expect(status).toBe(128 + constants.signals[signal]);
  });
});

test('in the library a limit of 0 follows no reset', async () => {
  const board = await createBoard({ defaultEnv: Buffer.from('bootcmd=echo booting; reset\n') });
  const { ending, output } = await board.boot({ reboot: true, maxResets: 0 });
  expect([ending, output]).toEqual(['reset', 'booting\nresetting ...\n']);
});

test('the command and the library stop a boot loop after the same resets', async () => {
  const defaultEnv = 'bootcmd=echo booting; reset\n';
  const flags = ['--default-env', 'env', '-b', '--reboot', '--max-resets', '2'];
  const { status, stdout } = sandbox(folderWith(defaultEnv), flags);
  const board = await createBoard({ defaultEnv: Buffer.from(defaultEnv) });
  const { banner } = board;
  const { output } = await board.boot({ reboot: true, maxResets: 2 });
  expect(status).toBe(1);
  expect(stdout.match(/booting/g)).toHaveLength(3);
  expect(banner + output).toBe(stdout);
});

test('resets that are typed at the prompt are no boot loop', () => {
  const { status, stdout } = sandbox('/', ['-q', '--reboot', '--max-resets', '1'], 'reset\nreset\nreset\necho end\n');
  expect([status, stdout.endsWith('end\n=> ')]).toEqual([0, true]);
});

test('-j speaks only at the first start', () => {
  const { stdout } = sandbox(folderWith(''), ['-q', '-j', 'env', '--reboot'], 'reset\n');
  expect(stdout).toBe('Chain-loaded from env\n=> reset\nresetting ...\n=> ');
});

describe('a stage before U-Boot', () => {
  test('runs at every start, ahead of preboot', async () => {
    const earlierStages = [({ firmware }) => firmware.console.println('ROM')];
    const { life, port } = lifeWith('preboot=echo preboot\n', { earlierStages });
    await life.run(script('reset'), { reboots: { job: script('echo again'), limit: 1 } });
    expect(port.take()).toBe('ROM\npreboot\nresetting ...\nROM\npreboot\nagain\n');
  });

  test('can end the run, and then U-Boot does not start', async () => {
    const endings = [];
    const failingStage = () => {
      throw new RunEnded('poweroff');
    };
    const settings = { earlierStages: [failingStage], onEnded: ({ reason }) => endings.push(reason) };
    const { life, port } = lifeWith('preboot=echo preboot\n', settings);
    expect(await life.run(script('echo job'))).toEqual(new RunEnded('poweroff'));
    expect([port.take(), endings]).toEqual(['', ['poweroff']]);
  });

  test('can install another build, which a fork keeps', async () => {
    const install = (board) => {
      const commands = new Set(['echo', 'setenv']);
      const defaultEnv = [['build', 'small']];
      board.install({ ...board.firmware.profile, commands, defaultEnv, maxArgs: 3, prompt: 'small# ' });
    };
    const { life } = lifeWith('build=large\n', { earlierStages: [install] });
    await life.start();
    const port = testPort();
    // With so few commands, one letter is enough to name one.
    port.input.push('e $build\nsaveenv\necho a b c\n');
    await life.fork(port, {}).run(script(''), { prompt: true });
    const output = port.take();
    expect(output).toContain("small# e $build\nsmall\nsmall# saveenv\nUnknown command 'saveenv' - try 'help'\n");
    expect(output).toContain('small# echo a b c\necho - ');
  });
});
