import { describe, expect, test } from 'vitest';
import { BoardError, createBoard, createFlashChip, sweepPowerCuts } from '../../../src/index.ts';

const bytes = (...values) => Uint8Array.from(values);
const withCard = () => createBoard({ mmc: [new Uint8Array(0x10000)] });

async function eventsOf(name, script, board = withCard()) {
  const events = [];
  const stop = (await board).on(name, (event) => events.push(event));
  await (await board).run(script);
  stop();
  await (await board).run(script);
  return events;
}

describe('direct access', () => {
  test('reaches the same RAM, chips and disks as the commands', async () => {
    const board = await withCard();
    expect(board.spi(0, 0).transfer(bytes(0x9f, 0, 0, 0))).toEqual(bytes(0xff, 0x20, 0x20, 0x15));
    board.ram.write(0x1000, bytes(1, 2, 3));
    await board.run('sf probe; sf write 1000 100000 3; mmc write 1000 2 1');
    expect(board.flash().read(0x100000, 4)).toEqual(bytes(1, 2, 3, 0xff));
    expect(board.disk('mmc', 0).readBlocks(2, 1).slice(0, 3)).toEqual(bytes(1, 2, 3));
    board.disk('mmc', 0).writeBlocks(3, new Uint8Array(512).fill(9));
    await board.run('mmc read 2000 3 1');
    expect(board.ram.read(0x21ff, 2)).toEqual(bytes(9, 0));
  });

  test('talks I2C', async () => {
    const board = await createBoard();
    expect([0x2c, 0x2d].map((address) => board.i2c(0, address).probe())).toEqual([true, false]);
    board.i2c(0, 0x2c).transfer(bytes(0x10, 0xab, 0xcd));
    board.clock.advance(10_000);
    expect(board.i2c(0, 0x2c).transfer(bytes(0x10), 2)).toEqual(bytes(0xab, 0xcd));
  });

  test.each([
    [(board) => board.spi(3, 0), 'there is no SPI bus 3'],
    [(board) => board.flash(0, 1), 'there is no flash at SPI 0:1'],
    [(board) => board.disk('mmc', 4), 'there is no disk at mmc 4'],
    [(board) => board.medium('tape'), /no medium is called 'tape': .*cmos/],
    [(board) => board.spi(0, 0).transfer([0x9f]), 'must be given as a Uint8Array'],
    [(board) => board.ram.read(board.ram.size, 1), 'outside RAM'],
    [(board) => board.flash().read(0x1fffff, 2), 'past the end'],
    [(board) => board.flash().flipBit(0, 8), 'bit must be from 0 to 7'],
    [(board) => board.env.set('a=b', '1'), "refuses to set 'a=b'"],
    [(board) => board.clock.advance(-1), 'time cannot advance by -1'],
    [(board) => board.on('boot', () => {}), "there is no event called 'boot'"],
  ])('%s fails with its cause', async (access, message) => {
    const board = await createBoard();
    expect(() => access(board)).toThrow(BoardError);
    expect(() => access(board)).toThrow(message);
  });
});

describe('events', () => {
  test('command has the expanded words and the script line', async () => {
    expect(await eventsOf('command', "setenv a é\nsetenv s 'echo $a'; run s")).toEqual([
      { script: '-c', line: 1, words: ['setenv', 'a', 'é'] },
      { script: '-c', line: 2, words: ['setenv', 's', 'echo $a'] },
      { script: '-c', line: 2, words: ['run', 's'] },
      { script: 's', line: 1, words: ['echo', 'é'] },
    ]);
  });

  test('env has the old value and the new', async () => {
    expect(await eventsOf('env', 'setenv a 1; setenv a 2; setenv a')).toEqual([
      { name: 'a', value: '1', previous: undefined },
      { name: 'a', value: '2', previous: '1' },
      { name: 'a', value: undefined, previous: '2' },
    ]);
  });

  test('spi, block and write show the traffic', async () => {
    expect(await eventsOf('spi', 'sspi 0:0 16 9f')).toMatchObject([
      { bus: 0, chipSelect: 0, mosi: bytes(0x9f, 0), miso: bytes(0xff, 0x20), summary: expect.stringMatching(/^RDID/) },
    ]);
    expect(await eventsOf('block', 'mmc write 0 5 2')).toContainEqual({
      device: 'mmc 0',
      operation: 'write',
      block: 5,
      count: 2,
    });
    expect(await eventsOf('write', 'sf probe; sf erase 20000 10000; sf write 0 200ff 2')).toMatchObject([
      { operation: 'erase', offset: 0x20000, length: 0x10000 },
      { operation: 'program', offset: 0x200ff, length: 1 },
      { operation: 'program', offset: 0x20100, length: 1 },
    ]);
  });

  test('i2c and probe are still heard after a power cycle', async () => {
    const board = await createBoard();
    const [transfers, probed] = [[], []];
    board.on('i2c', (event) => transfers.push(event));
    board.on('probe', ({ path }) => probed.push(path));
    await board.powerCycle();
    board.i2c(0, 0x2c).transfer(bytes(0), 1);
    expect(transfers).toMatchObject([{ bus: 0, address: 0x2c, acknowledged: true, sent: bytes(0) }]);
    expect(probed).toEqual(expect.arrayContaining(['/spi@0/flash@0', '/i2c@0']));
  });

  test('output has whole characters, even if they are printed a byte at a time', async () => {
    const board = await createBoard();
    let heard = '';
    board.on('output', (text) => (heard += text));
    const { output } = await board.run('askenv name', { input: 'é\n' });
    expect(heard).toBe(output);
  });
});

describe('faults', () => {
  test('a flipped bit in the newer environment brings the older one back', async () => {
    const board = await createBoard();
    await board.run('setenv a old; saveenv; setenv a new; saveenv');
    board.flash().flipBit(Buffer.from(board.flash().read(0, 0x20000)).indexOf('a=new'), 3);
    await board.powerCycle();
    expect(board.env.get('a')).toBe('old');
  });

  test('reads fail in their range, after and for as long as asked', async () => {
    const board = await withCard();
    await board.run('mmc dev 0');
    board.disk('mmc', 0).failReads({ offset: 0x8000, length: 512, after: 1, times: 2 });
    const statuses = [];
    for (const block of ['40', '41', '40', '40', '40'])
      statuses.push((await board.run(`mmc read 0 ${block} 1`)).status);
    expect(statuses).toEqual([0, 0, 1, 1, 0]);
  });

  test('failing writes change nothing, outlast a power cycle, and can be cleared', async () => {
    const board = await createBoard();
    board.flash().failWrites();
    await board.powerCycle();
    expect((await board.run('saveenv')).status).toBe(1);
    expect(
      board
        .flash()
        .read(0, 0x20000)
        .every((byte) => byte === 0xff),
    ).toBe(true);
    board.flash().clearFaults();
    expect((await board.run('saveenv')).status).toBe(0);
  });

  test('a worn sector no longer erases, and says nothing', async () => {
    const board = await createBoard();
    board.flash().wearOut({ offset: 0x40000, length: 0x10000, after: 2 });
    const erased = [];
    for (let round = 0; round < 3; round++) {
      expect((await board.run('sf probe && sf erase 40000 10000 && sf read 0 40000 100')).status).toBe(0);
      erased.push(board.ram.read(0, 0x100).every((byte) => byte === 0xff));
    }
    expect(erased).toEqual([true, true, false]);
    expect(board.flash().eraseCounts()[4]).toBe(3);
  });
});

describe('custom commands', () => {
  const commands = [
    {
      name: 'greet',
      summary: 'say hello',
      run([name], board) {
        if (!name) throw new BoardError('greet whom?');
        board.print(`héllo ${name}\n`);
        return board.run(`setenv greeted ${name}`);
      },
    },
    { name: 'version', run: () => 3 },
    { name: 'crash', run: () => expect(1).toBe(2) },
  ];

  test('run on the board that calls them, and appear in help', async () => {
    const board = await createBoard({ commands });
    const twin = await board.fork();
    expect((await twin.run('greet Zoë')).output).toBe('héllo Zoë\n');
    expect([twin.env.get('greeted'), board.env.get('greeted')]).toEqual(['Zoë', undefined]);
    expect((await board.run('help')).output).toMatch(/^greet +- say hello$/m);
  });

  test('replace built-in ones, fail with a BoardError, and reject with anything else', async () => {
    const board = await createBoard({ commands });
    expect((await board.run('version; echo $?')).output).toBe('3\n');
    expect(await board.run('greet')).toMatchObject({ status: 1, output: 'greet whom?\n' });
    await expect(board.run('crash')).rejects.toThrow('expected 1 to be 2');
  });
});

describe('custom chips', () => {
  /** Answers with how many transfers it has seen, and with the two bytes that it was sent last. */
  const latch = {
    bus: 0,
    chipSelect: 1,
    create(context) {
      const [registers, cells] = [context.registers({ transfers: 0 }), context.cells(2)];
      return {
        exchange(mosi, miso) {
          miso.set([++registers.transfers, ...cells.read(0, 2)]);
          if (mosi[0]) cells.write(0, mosi.subarray(1));
        },
      };
    },
  };
  const ask = (board) => [...board.spi(0, 1).transfer(bytes(0, 0, 0))];

  test('keep registers until a restart and cells for good, apart from their forks', async () => {
    const board = await createBoard({ spiChips: [latch] });
    expect((await board.run('sspi 0:1 24 01aabb')).output).toBe('01FFFF\n');
    const twin = await board.fork();
    await twin.run('sspi 0:1 24 01ccdd');
    expect([ask(board), ask(twin)]).toEqual([
      [2, 0xaa, 0xbb],
      [3, 0xcc, 0xdd],
    ]);
    await board.powerCycle();
    expect(ask(board)).toEqual([1, 0xaa, 0xbb]);
  });

  test('are torn by power cuts', async () => {
    const seen = [];
    const check = (board) => seen.push(ask(board).slice(1));
    await sweepPowerCuts({ spiChips: [latch] }, { run: 'sspi 0:1 24 010102', check });
    expect(seen).toEqual([
      [1, 2],
      [0xff, 0xff],
      [1, 0xff],
    ]);
  });

  test('sit on I2C too', async () => {
    const create = ({ clock }) => ({ start: () => clock.micros > 1e6, write() {}, read: (into) => into.fill(0x19) });
    const board = await createBoard({ i2cChips: [{ bus: 0, address: 0x48, create }] });
    expect(() => board.i2c(0, 0x48).transfer(bytes(0), 1)).toThrow(BoardError);
    board.clock.advance(1e6);
    expect(board.i2c(0, 0x48).transfer(bytes(0), 1)).toEqual(bytes(0x19));
  });
});

describe('a flash chip on its own', () => {
  test('takes a transfer in pieces, and programs when it is deselected', () => {
    const chip = createFlashChip('w25q16');
    chip.transfer(bytes(0x06));
    chip.select();
    chip.exchange(bytes(0x02, 0, 0));
    chip.exchange(bytes(0x10, 0x5a));
    expect(() => chip.transfer(bytes(0x05))).toThrow('the chip is already selected');
    expect(chip.cells.read(0x10, 1)).toEqual(bytes(0xff));
    chip.deselect();
    expect(chip.cells.read(0x10, 1)).toEqual(bytes(0x5a));
    expect(chip.transfer(bytes(0x05, 0))[1] & 1).toBe(1);
    expect(() => chip.exchange(bytes(0))).toThrow('the chip is not selected');
  });

  test('loses its write-enable latch with the power', () => {
    const chip = createFlashChip('M25P16', bytes(0x12));
    chip.transfer(bytes(0x06));
    chip.powerCycle();
    chip.transfer(bytes(0xd8, 0, 0, 0));
    expect(chip.transfer(bytes(0x03, 0, 0, 0, 0, 0)).slice(4)).toEqual(bytes(0x12, 0xff));
  });
});
