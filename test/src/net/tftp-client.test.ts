import { expect, test } from 'vitest';
import { Random } from '../../../lib/random.ts';
import { originOf } from '../../../src/boot/origins.ts';
import { addressedBoard, boardWithServer, intercept, LOAD, progress } from './peer.ts';

const bytes = (length) => Buffer.from(new Random(length).bytes(length));
const data = (block, length) => ({ kind: 'data', block, data: Buffer.alloc(length, block) });
const options = (values) => ({ kind: 'options', options: new Map(Object.entries(values)) });

test.each([0, 1, 1467, 1468, 1469, 2936, 20_000])('a file of %i bytes goes there and back', async (length) => {
  const board = await addressedBoard({ tftpRoot: { in: bytes(length) } });
  const size = length.toString(16);
  const script = `tftpboot in && tftpput $loadaddr ${size} out && mw.b 2000000 55 8000 && tftpboot 2000000 out`;
  expect((await board.run(script)).status).toBe(0);
  expect(board.firmware.ram.read(0x200_0000, length + 1)).toEqual(Buffer.concat([bytes(length), Buffer.of(0x55)]));
  expect(board.firmware.env.get('filesize')).toBe(length ? size : undefined);
});

test('block numbers wrap in both directions', async () => {
  const file = bytes(8 * 0x10005 + 3);
  const board = await addressedBoard({ tftpRoot: { in: file } });
  await board.run('setenv tftpblocksize 8; tftpboot in; tftpput $loadaddr $filesize out');
  await board.run('setenv tftpblocksize; tftpboot 2000000 out');
  expect(board.firmware.ram.read(0x200_0000, file.length).equals(file)).toBe(true);
});

test('large blocks come in fragments, in any order, and are capped', async () => {
  const board = await addressedBoard({ tftpRoot: { in: bytes(40_000) } });
  let fragments = [];
  let longest = 0;
  intercept(board, (frame) => {
    fragments.unshift(frame);
    longest = Math.max(longest, frame.length);
    if (frame.readUInt16BE(12) === 0x800 && frame[20] & 0x20) return [];
    const all = fragments;
    fragments = [];
    return all;
  });
  const output = await board.output('setenv tftpblocksize 20000; tftpboot in');
  expect(output).toContain('Capping tftp block size option to 16352 (was 20000)\n');
  expect(longest).toBe(1514);
  expect(board.firmware.ram.read(LOAD, 40_000).equals(bytes(40_000))).toBe(true);
});

test.each([
  [10, '#'],
  [11, '##'],
  [650, `${'#'.repeat(65)}\n\t `],
  [651, `${'#'.repeat(65)}\n\t #`],
])('%i blocks show their marks', async (blocks, marks) => {
  const board = await addressedBoard({ tftpRoot: { in: bytes(blocks * 8 - 1) } });
  expect(progress(await board.output('setenv tftpblocksize 8; tftpboot in')).split('\ndone')[0]).toBe(marks);
});

test('the origin of a load is remembered', async () => {
  const board = await addressedBoard({ tftpRoot: { 'boot/Image': bytes(100) } });
  await board.run('tftpboot 192.168.0.1:boot/Image');
  expect(originOf(board.firmware, { address: LOAD, size: 100 }).source).toBe('tftp 192.168.0.1 boot/Image');
});

test('a server without options sends blocks of 512; repeats, strangers and early blocks are ignored', async () => {
  const board = await boardWithServer(({ kind, block }, reply) => {
    if (kind === 'read') reply(data(1, 512));
    if (block !== 1) return;
    reply(data(1, 512));
    reply(data(3, 7));
    reply(data(2, 9), 2001);
    reply(data(2, 513));
    reply(data(2, 5));
  });
  expect(progress(await board.output('tftpboot in'))).toBe('#\ndone\nBytes transferred = 517 (205 hex)\n');
  expect(board.heard).toEqual([
    { ...options({ timeout: '5', tsize: '0', blksize: '1468' }), kind: 'read', path: 'in', port: 69 },
    { kind: 'ack', block: 1, port: 2000 },
    { kind: 'ack', block: 2, port: 2000 },
  ]);
});

test('the count of timeouts starts afresh with each block', async () => {
  let turns = 0;
  const board = await boardWithServer(({ block = 0 }, reply) => {
    if (++turns % 3 === 0) reply(data(block + 1, block < 2 ? 512 : 0));
  });
  expect(progress(await board.output('setenv tftptimeoutcountmax 2; tftpboot in'))).toMatch(/^T T #T T T T \ndone/);
});

test('a silent server is given up, after as many rounds as netretry says', async () => {
  const board = await boardWithServer(() => {});
  const { clock } = board.firmware;
  const start = clock.micros();
  await board.run('setenv tftptimeout 1000; setenv tftptimeoutcountmax 3; setenv netretry once; setenv tftpdstp 70');
  const { status, output } = await board.run('tftpboot in');
  expect(status).toBe(1);
  expect(output.match(/T T T \nRetry count exceeded; starting again\n/g)).toHaveLength(2);
  expect(board.heard.map(({ port }) => port)).toEqual(Array(8).fill(70));
  expect(clock.micros() - start).toBe(18_000_000);
});

test.each([
  [{ kind: 'error', code: 1, text: 'no' }, "\nTFTP error: 'no' (1)\nNot retrying...\n", 'read'],
  [{ kind: 'error', code: 3, text: 'no' }, "\nTFTP error: 'no' (3)\nStarting again\n\n", 'read'],
  [options({ blksize: '9000' }), 'Invalid blk size(=9000)\n', 'error'],
  [options({ blksize: '0' }), 'Invalid blk size(=0)\n', 'error'],
  [options({ timeout: '3' }), 'Invalid timeout val(=3 s)\n', 'error'],
  [options({ tsize: '999999999' }), '\nTFTP error: trying to overwrite reserved memory...\n', 'error'],
])('refusal %#', async (answer, message, lastSent) => {
  const board = await boardWithServer(({ kind }, reply) => kind === 'read' && reply(answer));
  const { status, output } = await board.run('tftpboot in');
  expect([status, progress(output), board.heard.at(-1).kind]).toEqual([1, message, lastSent]);
});

test('a file that never ends stops at the end of RAM', async () => {
  const board = await boardWithServer(({ block = 0 }, reply) => reply(data(block + 1, 512)));
  const { status, output } = await board.run('tftpboot ffff000 in');
  expect([status, progress(output)]).toEqual([1, '#\nTFTP error: trying to overwrite reserved memory...\n']);
});

test('Ctrl-C stops a transfer, and netretry does not start it again', async () => {
  const board = await boardWithServer(({ block = 0 }, reply) => {
    if (block === 15) board.port.input.push('\x03');
    reply(data(block + 1, 512));
  });
  const { status, output } = await board.run('setenv netretry yes; tftpboot in');
  expect([status, progress(output)]).toEqual([1, '##\nAbort\n']);
  expect(board.firmware.env.get('filesize')).toBeUndefined();
});
