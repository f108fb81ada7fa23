import { readdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createBoard } from '../../../src/index.ts';
import { lintFile, startBoard } from '../../../src/tools/lint/index.ts';
import { ROOT, sandbox } from '../../support/command.ts';
import { scratchFolder } from '../../support/tools.ts';

async function lint(text, name = 'boot.cmd') {
  const findings = lintFile(await startBoard({}, '/'), { name, bytes: Buffer.from(text) });
  return findings.map(({ line, rule }) => `${line} ${rule}`);
}

/** Each rule, with a script that steps into its trap on line 2, and that script mended. */
const TRAPS = [
  ['syntax-error', 'true\nif true; then echo a', 'if true; then echo a; fi'],
  ['syntax-error', 'if true; then echo a; fi\nfi; echo b', 'echo fi; echo b'],
  ['empty-in-test', 'true\ntest $mode = a', 'test "$mode" = a'],
  ['malformed-test', 'true\ntest a == a', 'test a = a'],
  ['and-or-chain', 'true\nfalse && echo a || echo b', 'if false; then echo a; else echo b; fi'],
  ['hex-as-decimal', 'setexpr n 8 + 8\ntest $n -lt 16', 'setexpr n 8 + 8; test 0x$n -lt 16'],
  ['script-crlf', 'true\necho a\r\n', 'echo a\n'],
  ['unknown-command', 'true\nsetevn a 1', 'setenv a 1'],
  [
    'write-without-erase',
    'sf probe; mw.b 1000 55 4; sf update 0 0 4\nsf write 1000 0 4',
    'sf probe; sf erase 0 10000; sf write 1000 0 4',
  ],
];

test.each(TRAPS)('%s is found by lint and by a run, and not once it is mended', async (rule, trapped, mended) => {
  const warnings = async (script) => {
    const board = await createBoard();
    const rules = [];
    board.on('warning', (warning) => rules.push(warning.rule));
    await board.run(script);
    return rules;
  };
  expect([await lint(trapped), await warnings(trapped)]).toEqual([[`2 ${rule}`], [rule]]);
  expect([await lint(mended), await warnings(mended)]).toEqual([[], []]);
});

test('a variable is empty only on some path that reaches the test', async () => {
  expect(await lint('if true; then setenv a 1; fi\ntest $a = 1')).toEqual(['2 empty-in-test']);
  expect(await lint('if true; then setenv a 1; else setenv a 2; fi\ntest $a = 1')).toEqual([]);
  expect(await lint('test -n "$a" || setenv a 3\ntest $a -gt 0; test x$b = x; test $devnum = 0')).toEqual([]);
});

test('it looks inside variables, and at files for env import', async () => {
  expect(await lint("true\nsetenv go 'test $a = 1'\nrun go")).toEqual(['2 empty-in-test']);
  expect(await lint('\ufeffa=1\r\nuenvcmd=setevn a 1\r\n', 'uEnv.txt')).toEqual([
    '1 import-bom',
    '1 import-crlf',
    '2 unknown-command',
  ]);
});

test('the examples are clean', () => {
  const files = readdirSync(`${ROOT}examples`, { recursive: true }).filter((name) => name.endsWith('.env'));
  expect(files.length).toBeGreaterThan(2);
  expect(sandbox(`${ROOT}examples`, ['lint', ...files])).toMatchObject({ status: 0, stdout: '' });
});

test('the command gives the line and the fix, knows stubs, and follows an import', () => {
  const folder = scratchFolder();
  writeFileSync(`${folder}/boot.cmd`, 'hab_auth 1\nload mmc 0 1000 uEnv.txt\nenv import -t 1000 $filesize\n');
  writeFileSync(`${folder}/uEnv.txt`, 'a=1\r\n');
  const { status, stdout } = sandbox(folder, ['lint', '--stub', 'hab_auth', 'boot.cmd']);
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/^boot.cmd:3: warning: uEnv.txt has CR .*\[import-crlf]\n {2}fix: .*-r.*\n$/),
  ]);
  expect(sandbox(folder, ['lint', 'none.cmd'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot read none.cmd'),
  });
});
