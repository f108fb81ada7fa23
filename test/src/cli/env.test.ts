import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sandbox } from '../../support/command.ts';
import { scratchFolder, sh, testWith } from '../../support/tools.ts';

const FLASH = ['-q', '--spi_sf', '0:0:M25P16:spi.bin'];
const withTools = testWith('mkenvimage', 'fw_printenv');

function bench() {
  const folder = scratchFolder();
  const env = (...args) => sandbox(folder, ['env', ...args]);
  return {
    folder,
    env,
    json: (...args) => JSON.parse(env(...args, '--json').stdout),
    board: (script, ...flags) => sandbox(folder, [...FLASH, ...flags, '-c', script]),
    write: (name, text) => writeFileSync(join(folder, name), text),
    read: (name) => readFileSync(join(folder, name)),
    /** Puts what mkenvimage makes into `disk.img`, at a multiple of 512. */
    embed(flags, offset, text = 'a=1\nb=2\n') {
      const put = `dd if=env.bin of=disk.img bs=512 seek=${offset / 512} conv=notrunc status=none`;
      sh(folder, `mkenvimage ${flags} -o env.bin -; truncate -s '>4M' disk.img; ${put}`, text);
    },
  };
}

withTools('what find prints is a fw_env.config that fw_printenv reads', () => {
  for (const flags of ['-s 0x4000', '-s 0x1f000 -p 0', '-r -s 0x2000']) {
    const { folder, env, embed, write } = bench();
    embed(flags, 0x3e00);
    for (const image of ['disk.img', 'env.bin']) {
      write('found', env('find', image).stdout);
      expect(sh(folder, 'fw_printenv -c found'), `${flags} ${image}`).toBe('a=1\nb=2\n');
    }
  }
});

withTools('set, fw_setenv and saveenv take turns on one flash', () => {
  const { folder, env, json, board, write, read } = bench();
  board('setenv n 1; saveenv; saveenv');
  write('found', env('find', 'spi.bin').stdout);
  const before = read('spi.bin');
  expect(json('set', 'spi.bin', 'n', 'two', 'wörds')).toMatchObject({ changed: { n: { from: '1', to: 'two wörds' } } });
  // Of the copy that was active, and of all around the other, only the flag has changed.
  expect(
    read('spi.bin')
      .subarray(0x2000)
      .equals(before.fill(0, 0x10004, 0x10005).subarray(0x2000)),
  ).toBe(true);
  expect(sh(folder, 'fw_printenv -c found n; fw_setenv -c found n 3')).toBe('n=two wörds\n');
  expect(env('diff', 'spi.bin')).toMatchObject({ status: 1, stdout: '-n=two wörds\n+n=3\n' });
  expect(env('set', 'spi.bin', 'n=4', 'baudrate=', '--env-config', 'found').status).toBe(0);
  expect(board('printenv n; env exists baudrate || setenv n 5; saveenv').stdout).toMatch(/^n=4\n/);
  expect(json('print', 'spi.bin', 'n')).toEqual({ n: '5' });
});

withTools('find streams a large sparse image, with progress', () => {
  const { env, embed } = bench();
  const offset = 0x12345600;
  embed('-b -s 0x2000', offset);
  const { stdout, stderr } = env('find', 'disk.img', '--json');
  expect(JSON.parse(stdout).environments).toMatchObject([{ offset, size: 0x2000, byteOrder: 'big', redundant: false }]);
  expect(stderr).toMatch(/scanning disk.img \(291.3 MiB\): 50%/);
});

withTools('find says what a fw_env.config has wrong', () => {
  const { env, json, embed, write } = bench();
  embed('-s 0x4000', 0x80000);
  write('good', '/dev/mmcblk0 0x80000 0x4000\n');
  expect(env('find', 'disk.img', '--env-config', 'good')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('good matches'),
  });
  write('bad', '/dev/mmcblk0 0x40000 0x2000\n');
  expect(env('find', 'disk.img', '--env-config', 'bad').status).toBe(1);
  expect(json('find', 'disk.img', '--env-config', 'bad').envConfig.problems).toEqual([
    'the offset is 0x80000, not 0x40000',
    'the size is 0x4000, not 0x2000',
  ]);
  write('cramped', '/dev/mtd0 0x80000 0x4000 0x10000\n/dev/mtd0 0x84000 0x4000 0x10000\n');
  expect(env('find', 'disk.img', '--env-config', 'cramped').stdout).toMatch(/single copy.*\n.*in one sector/);
  expect(env('print', 'disk.img', '--env-config', 'bad').stderr).toMatch(/bad CRC at 0x40000; see sandbox env find/);
});

withTools('of several environments one must be chosen, and set keeps its byte order', () => {
  const { env, json, embed } = bench();
  embed('-s 0x1000', 0x1000);
  embed('-b -s 0x1000', 0x8000, 'c=3\n');
  expect(env('print', 'disk.img')).toMatchObject({ status: 2, stderr: expect.stringContaining('0x1000, 0x8000') });
  env('set', 'disk.img', '--offset', '0x8000', '--', '__proto__', '-1');
  expect(env('print', 'disk.img', '--offset', '0x8000').stdout).toBe('__proto__=-1\nc=3\n');
  expect(json('find', 'disk.img').environments.map(({ byteOrder }) => byteOrder)).toEqual(['little', 'big']);
  expect(env('print', 'env.bin', 'c', 'd')).toEqual({
    status: 1,
    stdout: 'c=3\n',
    stderr: 'sandbox: "d" is not defined\n',
  });
});

withTools('diff compares two images, wherever their environments are', () => {
  const { folder, env, json, embed } = bench();
  embed('-s 0x1000', 0x1000);
  expect(env('diff', 'disk.img', 'env.bin')).toMatchObject({ status: 0, stdout: '' });
  sh(folder, 'mkenvimage -s 0x400 -o other.bin -', 'b=3\nc=4\n');
  expect(json('diff', 'disk.img', 'other.bin')).toEqual({
    added: { c: '4' },
    removed: { a: '1' },
    changed: { b: { from: '2', to: '3' } },
  });
});

withTools('a set that fails leaves the image as it was', () => {
  const { folder, env, embed, read } = bench();
  embed('-s 0x200', 0);
  const before = read('env.bin');
  const failure = (...args) => env('set', 'env.bin', ...args).stderr;
  expect(failure('big', 'x'.repeat(0x200))).toContain('do not fit in 0x200 bytes');
  expect(failure('a=2', 'b')).toContain("expected name=value, not 'b'");
  expect(failure('=1')).toContain('cannot be the name');
  chmodSync(join(folder, 'env.bin'), 0o444);
  expect(failure('a=2')).toContain('read-only');
  expect(read('env.bin')).toEqual(before);
});

test('an image without an environment, or no image', () => {
  const { env, write } = bench();
  write('empty', '');
  expect(env('find', 'empty')).toMatchObject({ status: 1, stdout: expect.stringContaining('No environment') });
  expect(env('print', 'empty')).toMatchObject({ status: 2, stderr: 'sandbox: empty has no environment\n' });
  expect(env('find', 'missing').stderr).toContain('cannot open missing');
  expect(env('find').stderr).toContain('usage: sandbox env find');
});

test('--warn explains a bad CRC, unless the flash is only new', () => {
  const { board, write, read } = bench();
  expect(board('true', '--warn').stderr).not.toContain('warning');
  write('config', 'spi.bin 0x40000 0x4000\n');
  board('saveenv', '--env-config', 'config');
  expect(board('true', '--warn').stderr).toMatch(
    /offset is 0x40000, not 0x0; the size is 0x4000, not 0x2000; .*single copy.*\n.*'spi.bin 0x40000 0x4000'/,
  );
  write('spi.bin', read('spi.bin').fill('X', 0x40006, 0x40007));
  expect(board('true', '--warn', '--env-config', 'config').stderr).toContain('at 0x40000, but they are damaged');
});
