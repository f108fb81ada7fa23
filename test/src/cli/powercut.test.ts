import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { kernelImage } from '../../../examples/ab-rollback/kernel-image.ts';
import { sandbox } from '../../support/command.ts';
import { scratchFolder } from '../../support/tools.ts';

const IMAGE = Buffer.alloc(0x200000, 0xff);
const WRITE = ['-c', 'sf probe\nsf write 0 100000 100'];
const CHECK = ['--check', 'sf probe; sf read 1000 100000 100; cmp.b 0 1000 100'];

function bench() {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'spi.bin'), IMAGE);
  const powercut = (...args) => sandbox(folder, ['powercut', '--spi_sf', '0:0:M25P16:spi.bin', ...args]);
  return { folder, powercut, read: (name) => readFileSync(join(folder, name)) };
}

test('survival is status 0, and no file of the user changes', () => {
  const { folder, powercut, read } = bench();
  writeFileSync(join(folder, 'update.cmd'), `${WRITE[1]}\nsave hostfs - 0 log 10\n`);
  const result = powercut('--script', 'update.cmd', '--check', 'save hostfs - 0 spi.bin 10; saveenv');
  expect(result).toMatchObject({ status: 0, stdout: expect.stringMatching(/^(\d+) cuts: \1 survived, 0 failed\n$/) });
  expect(readdirSync(folder)).toEqual(['spi.bin', 'update.cmd']);
  expect(read('spi.bin').equals(IMAGE)).toBe(true);
});

test('failures are status 1, grouped, with their place and the way to repeat them', () => {
  const { status, stdout } = bench().powercut(...WRITE, ...CHECK);
  expect(status).toBe(1);
  expect(stdout.match(/^FAIL .*/gm)).toEqual(['FAIL sf write 0 100000 100  (-c:2)']);
  expect(stdout).toContain('cut 1: program of 256 Bytes at 0x100000 in spi.bin: not begun');
  expect(stdout).toContain('--cut 1 --save cut-1');
});

test('--json prints only an object, which --seed and --shard change', () => {
  const { powercut } = bench();
  const json = (...args) => JSON.parse(powercut(...WRITE, ...CHECK, '--json', ...args).stdout);
  const whole = json('--seed', '3');
  expect(Object.keys(whole)).toEqual(['cuts', 'failures']);
  expect(whole.failures).toHaveLength(whole.cuts);
  expect(json('--seed', '3', '--shard', '2/2').failures).toEqual(whole.failures.filter(({ cut }) => cut % 2 === 0));
  expect(json('--seed', '4')).not.toEqual(whole);
});

test('--cut --save writes the images as that cut left them', () => {
  const { powercut, read } = bench();
  const { failures } = JSON.parse(powercut(...WRITE, ...CHECK, '--json').stdout);
  const { cut } = failures.find(({ damage }) => damage === 'the first 128 of 256 bytes done');
  const { status, stdout } = powercut(...WRITE, ...CHECK, '--cut', `${cut}`, '--save', 'out');
  expect([status, stdout]).toEqual([1, expect.stringMatching(/saved out\/spi.bin\n.*Failed: /s)]);
  expect(read('out/spi.bin').equals(Buffer.from(IMAGE).fill(0, 0x100000, 0x100080))).toBe(true);
  expect(powercut(...WRITE, '--cut', '2', '--save', '.').stderr).toContain("one of the board's own images");
  expect(read('spi.bin').equals(IMAGE)).toBe(true);
});

test('--reorder finds a marker that overtakes its data', () => {
  const { folder, powercut } = bench();
  writeFileSync(join(folder, 'sd.img'), Buffer.alloc(0x10000));
  const args = ['--mmc', '0:sd.img', '-c', 'mw.b 0 1 200; mmc write 0 10 1; mmc write 0 11 1', '--check'];
  const dataIfMarker = 'mmc read 1000 10 2; if cmp.b 0 1200 1; then true; else cmp.b 1000 1200 1; fi';
  expect(powercut(...args, dataIfMarker).status).toBe(0);
  const { status, stdout } = powercut(...args, dataIfMarker, '--reorder');
  expect([status, stdout]).toEqual([1, expect.stringContaining('the unflushed write to sd.img at 0x2000 lost')]);
});

test('--check-boot fails an update in place, and passes one to a spare slot', () => {
  const { folder, powercut } = bench();
  writeFileSync(join(folder, 'sd.img'), Buffer.concat([kernelImage('old'), Buffer.alloc(4096), kernelImage('new')]));
  writeFileSync(join(folder, 'default.env'), 'bootcmd=mmc read 1000 8 8; bootm 1000; mmc read 1000 0 8; bootm 1000\n');
  const board = ['--mmc', '0:sd.img', '--default-env', 'default.env', '--check-boot'];
  const updateTo = (block) => powercut(...board, '-c', `mmc read 1000 10 8; mmc write 1000 ${block} 8`);
  expect(updateTo(0)).toMatchObject({ status: 1, stdout: expect.stringContaining('the boot ended at the prompt') });
  expect(updateTo(8).status).toBe(0);
});

test.each([
  [[...WRITE, '--check', 'false'], 'the check fails with no power cut at all'],
  [[...WRITE, '--check-boot'], 'no power cut at all: the boot ended at the prompt'],
  [WRITE, 'say what must survive'],
  [CHECK, 'say what to run'],
  [[...WRITE, ...CHECK, '--save', 'out'], '--save needs --cut'],
  [[...WRITE, ...CHECK, '--cut', '999'], 'there is no cut 999'],
  [[...WRITE, ...CHECK, '--shard', '3/2'], '--shard takes i/n'],
])('usage error %# is status 2', (args, message) => {
  expect(bench().powercut(...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});
