import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sandbox } from '../../support/command.ts';
import { scratchFolder } from '../../support/tools.ts';

test('shell and env show expanded commands with their lines, failures and changes, on standard error', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'boot.cmd'), `setenv s 'echo "$v"; false'\nv='é\tb'\nrun s\nsetenv s`);
  const { stdout, stderr } = sandbox(folder, ['-q', '--trace', 'shell', '--trace', 'env', '--script', 'boot.cmd']);
  expect(stdout).toBe('é\tb\n');
  expect(stderr.split('\n')).toEqual([
    `[shell] boot.cmd:1: setenv s 'echo "$v"; false'`,
    `[env] s='echo "$v"; false'`,
    "[shell] boot.cmd:2: 'v=é\\tb'",
    '[shell] boot.cmd:3: run s',
    "[shell]   s:1: echo 'é\\tb'",
    '[shell]   s:1: false',
    '[shell]   s:1: false -> status 1',
    '[shell] boot.cmd:3: run -> status 1',
    '[shell] boot.cmd:4: setenv s',
    `[env] s deleted (was 'echo "$v"; false')`,
    '',
  ]);
});

test('spi, i2c and blk decode the traffic', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'sd.img'), Buffer.alloc(0x10000));
  const script = 'mw.b 0 5a 2; sf probe; sf write 0 20000 2; mmc write 0 10 2; i2c dev 0; i2c mw 2c 10.1 ab';
  const { stderr } = sandbox(folder, ['-q', '--mmc', '0:sd.img', '--trace', 'spi,i2c,blk', '-c', script]);
  expect(stderr).toContain('[spi] 0:0 WREN\n[spi] 0:0 PP 0x020000 <- 5a 5a\n');
  expect(stderr).toContain('[blk] mmc 0 write block 0x10, count 0x2\n');
  expect(stderr).toContain('[i2c] i2c0 eeprom@2c write 10: ab\n');
  expect(stderr).not.toContain('[shell]');
});

test('an unknown channel is a usage error, before any file is made', () => {
  const folder = scratchFolder();
  const result = sandbox(folder, ['--spi_sf', '0:0:M25P16:spi.bin', '--trace', 'shell,usb']);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("--trace cannot be 'usb'") });
  expect(readdirSync(folder)).toEqual([]);
});
