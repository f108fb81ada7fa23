import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SANDBOX, sandbox } from '../../support/command.ts';
import { start } from '../../support/running.ts';
import { scratchFolder, sh, testWith } from '../../support/tools.ts';

const FLASH = ['--spi_sf', '0:0:M25P16:spi.bin'];

testWith('fw_printenv')('from sf probe to saveenv, and on to the next start', () => {
  const folder = scratchFolder();
  const first = sandbox(folder, FLASH, 'sf probe\nsspi 0:0 32 9f\nsetenv colour green; saveenv\nreset\necho after\n');
  expect(first).toMatchObject({ status: 0, stderr: 'sandbox: created spi.bin: 2 MiB, erased\n' });
  expect(first.stdout).toMatch(/^U-Boot 2026\.10-compatible \(sandboard [\d.]+\)\n/);
  expect(first.stdout).toContain(
    '=> sf probe\nSF: Detected M25P16 with page size 256 Bytes, erase size 64 KiB, total 2 MiB\n=> sspi 0:0 32 9f\nFF202015\n',
  );
  expect(first.stdout).not.toContain('after');
  expect(sandbox(folder, [...FLASH, '-q', '-c', 'printenv colour']).stdout).toBe('colour=green\n');
  sh(folder, 'printf "spi.bin 0 0x2000\\nspi.bin 0x10000 0x2000\\n" >config');
  expect(sh(folder, 'fw_printenv -c config colour')).toBe('colour=green\n');
});

test.each([
  [['-c', 'true; false'], '', 1, ''],
  [['-c', 'echo one', '-i'], 'echo two\n', 0, 'one\n=> echo two\ntwo\n=> '],
  [['-c', 'poweroff; echo no'], '', 0, 'poweroff ...\n'],
  [['--reboot'], 'setenv a 1\nreset\necho [$a]\n', 0, '[]\n'],
  [['-T', '-c', 'sf probe 0:1'], '', 0, 'total 16 MiB\n'],
  [['--spi_sf', '1:2:w25Q32:a:b.bin', '-c', 'sf probe 1:2; size hostfs - a:b.bin'], '', 0, 'Detected w25Q32 '],
])('sandbox %j with input %j', (flags, input, status, output) => {
  expect(sandbox(scratchFolder(), ['-q', ...flags], input)).toMatchObject({
    status,
    stdout: expect.stringContaining(output),
  });
});

test.each([
  [['--colour'], 'unknown flag --colour'],
  [['boot.scr'], "unexpected argument 'boot.scr'"],
  [['-c'], '-c needs a value'],
  [['-t', 'rare'], 'choose one of'],
  [['--spi_sf', '0:M25P16:spi.bin'], '--spi_sf'],
  [['--spi_sf', '0:0:M25P17:spi.bin'], "unknown flash chip 'M25P17'"],
  [['--spi_sf', '0:0:M25P16:.'], 'cannot open .'],
  [['--spi_sf', '0:0:M25P16:no/spi.bin'], 'cannot create no/spi.bin'],
  [['-d', 'missing.dtb'], 'cannot read missing.dtb'],
  [['-d', 'bad.dts'], 'bad.dts:2:'],
  [['-D', '-T'], 'give only one'],
  [['--script', 'missing'], 'cannot read missing'],
  [['-r'], '-r needs a state file'],
])('sandbox %j names the cause in one line, with status 2', (flags, cause) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'bad.dts'), '/dts-v1/;\n/ { a = ; };\n');
  const { status, stdout, stderr } = sandbox(folder, flags);
  expect({ status, stdout, lines: stderr.split('\n') }).toEqual({
    status: 2,
    stdout: '',
    lines: [expect.stringContaining(cause), ''],
  });
  expect(readdirSync(folder)).toEqual(['bad.dts']);
});

test('--snapshot reads back its own writes and leaves the folder as it was', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'spi.bin'), 'old');
  const flags = [
    ...FLASH,
    '--snapshot',
    '-s',
    'state',
    '-w',
    '-m',
    'ram',
    '-c',
    'setenv a 1; saveenv; env load; echo $a',
  ];
  expect(sandbox(folder, flags).stdout).toMatch(/OK\n1\n$/);
  expect([readdirSync(folder), readFileSync(join(folder, 'spi.bin'), 'utf8')]).toEqual([['spi.bin'], 'old']);
});

test('the launcher leaves its process id to the board', async () => {
  const board = start(scratchFolder(), SANDBOX, []);
  await board.until('=> ');
  board.child.kill('SIGTERM');
  expect((await board.ended).status).toBe(143);
});

test('a closed output pipe ends the run quietly', () => {
  const script = `${SANDBOX} -c 'while true; do echo y; done' 2>errors | head -n 1 >/dev/null || echo \${PIPESTATUS[0]}; cat errors`;
  expect(sh(scratchFolder(), script)).toBe('141\n');
});

test('output to a full disk is an error of one line', () => {
  const script = `${SANDBOX} -c version 2>&1 >/dev/full || echo $?`;
  expect(sh(scratchFolder(), script)).toMatch(/^sandbox: cannot write the output: .*no space.*\n2\n$/);
});

test('an image that cannot grow fails the command, and the prompt returns', () => {
  const commands = 'sf probe; sf write 0 100000 1000; echo status $?';
  const script = `touch spi.bin; ulimit -f 64; ${SANDBOX} -q ${FLASH.join(' ')} -c '${commands}' 2>&1`;
  expect(sh(scratchFolder(), script)).toMatch(/cannot write spi.bin: file too large\n.*status 1\n$/s);
});

describe.each([
  ['poweroff', '', 'poweroff\r'],
  ['Ctrl-C', '', '\x03'],
  ['Ctrl-C in an endless loop', '', 'while true; do true; done\r\x03'],
  ['reset in raw mode', '-t raw', 'junk\x03reset\r'],
  ['the end of input in cooked mode', '-t cooked', '\x04'],
])('%s', (_, flags, keys) => {
  testWith('script')('ends the run and restores the terminal', async () => {
    const commands = `echo "<$(stty -g)>"; ${SANDBOX} ${flags}; echo "<$(stty -g)>"`;
    const terminal = start(scratchFolder(), 'script', ['-qec', commands, '/dev/null']);
    await terminal.until('=> ');
    terminal.child.stdin.write(keys);
    const settings = (await terminal.ended).stdout.match(/<[\da-f:]+>/g);
    expect(settings).toEqual([expect.any(String), settings[0]]);
  });
});
