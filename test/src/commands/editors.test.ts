// The commands that ask for one line after another.
import { describe, expect, test } from 'vitest';
import { createBoard } from '../../../src/index.ts';

describe('mm and nm', () => {
  async function edited(command, input) {
    const board = await createBoard();
    board.ram.write(0x1000, Uint8Array.of(1, 2, 3, 4));
    const { status, output } = await board.run(command, { input });
    return { status, asked: output.match(/^\w+: \w+/gm), bytes: [...board.ram.read(0x1000, 4)] };
  }

  test('mm stores a value, keeps one, goes back, and stops at anything else', async () => {
    expect(await edited('mm.b 1000', 'aa\r\r-\rbb\r.\r')).toEqual({
      status: 0,
      asked: ['00001000: 01', '00001001: 02', '00001002: 03', '00001001: 02', '00001002: 03'],
      bytes: [0xaa, 0xbb, 3, 4],
    });
  });

  test('nm stays at its address', async () => {
    expect(await edited('nm.w 1000', 'aabb\r\rccdd\rq\r')).toEqual({
      status: 0,
      asked: ['00001000: 0201', '00001000: aabb', '00001000: aabb', '00001000: ccdd'],
      bytes: [0xdd, 0xcc, 3, 4],
    });
  });

  test('an address outside RAM fails before anything is asked', async () => {
    expect(await edited('mm f0000000', '1\r')).toMatchObject({ status: 1, asked: null });
  });
});

test('i2c nm changes one byte of a chip again and again', async () => {
  const board = await createBoard();
  await board.run('i2c dev 0; i2c mw 2c 10 11 2');
  const { status, output } = await board.run('i2c nm 2c 10', { input: 'aa\rbb\r.\r' });
  expect([status, output.match(/^\w+: \w+/gm)]).toEqual([0, ['00000010: 11', '00000010: aa', '00000010: bb']]);
  expect([...board.i2c(0, 0x2c).transfer(Uint8Array.of(0x10), 2)]).toEqual([0xbb, 0x11]);
  expect((await board.run('i2c nm 2d 10', { input: 'aa\r' })).status).toBe(1);
});

test.each([
  ['adds to the old value', ' two\r', 0, 'one two'],
  ['deletes a variable whose value is rubbed out', '\b\b\b\r', 0, undefined],
  ['changes nothing after Ctrl-C', ' two\x03', 1, 'one'],
])('env edit %s', async (_, input, status, value) => {
  const board = await createBoard();
  board.env.set('list', 'one');
  expect(await board.run('env edit list', { input })).toMatchObject({
    status,
    output: expect.stringContaining('edit: one'),
  });
  expect(board.env.get('list')).toBe(value);
});
