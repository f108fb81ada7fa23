import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { sandbox } from '../../support/command.ts';
import { scratchFolder, sh, testWith } from '../../support/tools.ts';

function bench(files) {
  const folder = scratchFolder();
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  const run = (...args) => sandbox(folder, ['test', ...args]);
  return { folder, run, read: (name) => readFileSync(join(folder, name), 'utf8') };
}

const MIXED = `A comment.

=== good
=> echo é
é

=== bad <&>
=> echo one; echo 2 ms; echo three
one
{*} ms
four
`;

test('runs every kind of line, and each case on fresh files', () => {
  const { folder, run, read } = bench({
    'note.txt': 'original\n',
    'a.t': `=== everything
$ cat note.txt; echo changed >note.txt; echo oops >&2
original
oops
=> cat hostfs - note.txt
changed
=> if true
> then echo yes; fi
yes
=> askenv name
Please enter 'name':
> Ada
=> setenv bootcmd reset; saveenv; setenv unsaved 1
{...}
OK
$ grep -ac name=Ada spi.bin
1
@ restart
=> echo $name.$unsaved
Ada.
=> reset
resetting ...
[board exited]

=== fresh
=> cat hostfs - note.txt; echo $name.
original
.
`,
  });
  expect(run('--spi_sf', '0:0:M25P16:spi.bin', 'a.t')).toMatchObject({ status: 0, stdout: '2 passed, 0 failed\n' });
  expect([readdirSync(folder), read('note.txt')]).toEqual([['a.t', 'note.txt'], 'original\n']);
});

test('shows a diff for a failure, and --only picks cases', () => {
  const { run } = bench({ 'cases/a.t': MIXED });
  const diff = '@@ cases/a.t:8 @@\n => echo one; echo 2 ms; echo three\n one\n {*} ms\n-four\n+three\n';
  expect(run('cases')).toMatchObject({ status: 1, stdout: `FAIL cases/a.t: bad <&>\n${diff}1 passed, 1 failed\n` });
  expect(run('cases/a.t', '--only', 'good')).toMatchObject({ status: 0, stdout: '1 passed, 0 failed\n' });
});

test('--update rewrites only what no longer matches', () => {
  const { run, read } = bench({ 'a.t': MIXED, 'new.t': '=> echo "$ x"; load hostfs - 0 one\r\n', one: '1' });
  expect(run('--update', 'a.t', 'new.t')).toMatchObject({ status: 0, stdout: expect.stringContaining('2 updated') });
  expect(read('a.t')).toBe(MIXED.replace('four', 'three'));
  expect(read('new.t').split('\r\n').slice(1)).toEqual(['{*}$ x', '1 bytes read in {*}', '']);
  expect(run('a.t', 'new.t').status).toBe(0);
});

test('a board that never returns to its prompt fails, whatever is expected, and is not recorded', () => {
  const text = '=== loops\n=> while true; do true; done\n{...}\n\n=== asks\n=> askenv a\n{...}\n';
  const { run, read } = bench({ 'a.t': text });
  const { status, stdout } = run('--update', '--max-steps', '100', 'a.t');
  expect([status, read('a.t')]).toEqual([1, text]);
  expect(stdout).toMatch(/no prompt: still running after 100 steps.*no prompt: the board waits for input/s);
});

test('board.dts beside the transcript is the board, unless a flag picks one', () => {
  const { run } = bench({
    'board.dts':
      '/dts-v1/; / { model = "mine"; #address-cells = <1>; #size-cells = <1>; memory { reg = <0 0x1000000>; }; };',
    'a.t': '=> fdt addr $fdtcontroladdr; fdt print / model\n{...}\nmodel = "mine"\n',
  });
  expect([run('a.t').status, run('-D', 'a.t').status]).toEqual([0, 1]);
});

testWith('python3')('--junit writes XML that another parser reads', () => {
  const { folder, run } = bench({ 'a.t': MIXED });
  expect(run('--junit', 'out/report.xml', 'a.t').status).toBe(1);
  const script = `import xml.etree.ElementTree as E
root = E.parse('out/report.xml').getroot()
print(root.get('tests'), root.get('failures'))
for case in root.iter('testcase'): print(case.get('name'), case.get('line'), '+three' in case.findtext('failure', ''))`;
  expect(sh(folder, 'python3', script)).toBe('2 1\ngood 3 False\nbad <&> 7 True\n');
});

testWith('mkimage')('--coverage traces lines back to the source of a script image and to an environment file', () => {
  const { folder, run, read } = bench({
    'boot.cmd': '# comment\nif test $slot = a; then\n  run a\nelse\n  run b\nfi\n',
    'default.env': 'slot=a\na=echo A\nb=echo B\n',
    'a.t': '=> load hostfs - 1000 boot.scr; source 1000; run a\n{...}\n',
  });
  sh(folder, 'mkimage -T script -C none -d boot.cmd boot.scr');
  const { status, stdout } = run('--default-env', 'default.env', '--coverage', 'a.t', '--junit');
  expect([status, stdout]).toEqual([0, expect.stringContaining('boot.cmd: 2 of 3 lines ran; not run: 5')]);
  expect(read('junit.xml')).toContain('failures="0"');
  expect(read('lcov.info').split(/\s*end_of_record\n/)).toEqual([
    'TN:\nSF:default.env\nDA:2,2\nDA:3,0\nLF:2\nLH:1',
    'TN:\nSF:boot.cmd\nDA:2,1\nDA:3,1\nDA:5,0\nLF:3\nLH:2',
    '',
  ]);
});

test.each([
  [[], 'name the transcripts to run'],
  [['missing.t'], 'cannot read missing.t'],
  [['empty.t'], 'no case in empty.t'],
  [['a.t', '--only', 'nothing'], "no case's name contains 'nothing'"],
  [['a.t', '-d', 'missing.dtb'], 'cannot read missing.dtb'],
])('%j is a usage error', (args, message) => {
  const { run } = bench({ 'a.t': MIXED, 'empty.t': 'only words\n' });
  expect(run(...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});
