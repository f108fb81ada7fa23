import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { WARNING } from '../../../lib/events.ts';
import { startBoard } from '../../support/board.ts';
import { scratchFolder, sh, shBytes } from '../../support/tools.ts';
import { addressedBoard, LOAD } from './peer.ts';

async function served(options = {}) {
  const folder = scratchFolder();
  sh(
    folder,
    `mkdir -p root/sub root-other; echo -n inside >root/sub/a; echo -n é >root/é; echo -n outside >root-other/b
    cd root; ln -s sub/a near; ln -s ../root-other/b far; ln -s ../root-other up; ln -s ../new dangling
    ln -s loop loop; mkfifo pipe`,
  );
  const board = await addressedBoard({ tftpRoot: 'root', ...options }, folder);
  const listing = () => sh(folder, 'find . -type f -exec md5sum {} + | sort; find . | sort');
  return { folder, board, listing };
}

test.each(['sub/a', '/sub/a', '//sub/../sub/./a', 'near'])('%s is served', async (path) => {
  const { board } = await served();
  expect((await board.run(`tftpboot ${path}`)).status).toBe(0);
  expect(board.firmware.ram.readString(LOAD)).toBe('inside');
});

test('a large file arrives whole', async () => {
  const { board, folder } = await served();
  const file = shBytes(folder, 'seq 100000 | tee root/large');
  await board.run('tftpboot large');
  expect(board.firmware.ram.read(LOAD, board.firmware.env.getHex('filesize')).equals(file)).toBe(true);
});

test('names are UTF-8', async () => {
  const { board } = await served();
  expect(await board.output('tftpboot é')).toContain('Bytes transferred = 2 ');
});

test.each(['../root-other/b', '/../root-other/b', 'sub/../../root-other/b', 'far', 'up/b', 'dangling', 'loop'])(
  '%s is neither read nor written',
  async (path) => {
    const { board, listing } = await served();
    const before = listing();
    const warnings = [];
    board.firmware.events.on(WARNING, ({ rule }) => warnings.push(rule));
    for (const command of ['tftpboot', 'tftpput 0 10']) {
      const { status, output } = await board.run(`${command} ${path}`);
      expect([status, output]).toEqual([1, expect.stringContaining("TFTP error: 'Access violation' (2)")]);
    }
    expect(listing()).toBe(before);
    expect(warnings).toEqual(['tftp-refused', 'tftp-refused']);
  },
);

test.each(['missing/a', 'sub', 'pipe', 'sub/a/b', '/'])('%s is no file', async (path) => {
  const { board, listing } = await served();
  const before = listing();
  expect(await board.output(`tftpboot ${path}`)).toContain("'File not found' (1)");
  expect(await board.output(`tftpput 0 10 ${path}`)).toContain("'File not found' (1)");
  expect(listing()).toBe(before);
});

test('an upload replaces its file whole and touches no other', async () => {
  const { board, folder } = await served();
  sh(folder, 'ln -s ../../root-other/b root/sub/a.new');
  expect((await board.run('mw.b 0 41 3; tftpput 0 3 sub/a')).status).toBe(0);
  expect(readFileSync(`${folder}/root/sub/a`, 'utf8')).toBe('AAA');
  expect(sh(folder, 'cat root-other/b; ls root/sub')).toBe('outsidea\na.new\n');
});

test('an interrupted upload leaves the old file', async () => {
  const { board, listing } = await served();
  const before = listing();
  const { write } = board.port;
  board.port.write = (text) => (text === '#' ? board.port.input.push('\x03') : write(text));
  expect(await board.output('tftpput 0 100000 sub/a')).toMatch(/Abort\n$/);
  expect(listing()).toBe(before);
});

test('a snapshot and a fork keep their uploads to themselves', async () => {
  const contents = async (board) => {
    await board.run('mw.b $loadaddr 0 10; tftpboot sub/a');
    return board.firmware.ram.readString(LOAD);
  };
  const snapshot = await served({ snapshot: true });
  await snapshot.board.run('mw.b 0 41 3; tftpput 0 3 near');
  expect(await contents(snapshot.board)).toBe('AAA');
  expect(await contents(snapshot.board.fork())).toBe('AAA');
  expect(sh(snapshot.folder, 'cat root/sub/a')).toBe('inside');

  const { board } = await served();
  const twin = board.fork();
  await twin.run('mw.b 0 42 3; tftpput 0 3 sub/a');
  expect([await contents(twin), await contents(board)]).toEqual(['BBB', 'inside']);
});

test('bad options are refused', async () => {
  const folder = scratchFolder();
  sh(folder, 'touch file');
  const start = (options) => expect(startBoard(options, folder)).rejects;
  await start({ tftpRoot: 'gone' }).toThrow('cannot serve gone: no such file');
  await start({ tftpRoot: 'file' }).toThrow('cannot serve file: not a folder');
  await start({ netFaults: { lose: 5 } }).toThrow('from 0 to 1');
  await start({ netFaults: { drop: 0.1 } }).toThrow("'drop' is no network fault");
  await start({ dhcp: { bootfile: 'x'.repeat(128) } }).toThrow('up to 127 bytes');
  await start({ dhcp: { toString: 'x' } }).toThrow("DHCP cannot offer 'toString'");
});
