import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LOADED } from '../../../drivers/loaded.ts';
import { WARNING } from '../../../lib/events.ts';
import { startBoard } from '../../support/board.ts';
import { scratchFolder, sh, testWith } from '../../support/tools.ts';

const [EOT, ACK, NAK, CAN] = ['\x04', '\x06', '\x15', '\x18'];
const ADDRESS = 0x100000;

function block(number, text, { checksum = false } = {}) {
  const data = Buffer.from(text.padEnd(text.length > 128 ? 1024 : 128, number ? '\x1a' : '\0'), 'latin1');
  let crc = 0;
  for (const byte of data) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  const check = checksum ? [data.reduce((sum, byte) => sum + byte)] : [crc >> 8, crc];
  return Buffer.from([data.length > 128 ? 2 : 1, number, ~number, ...data, ...check]).toString('latin1');
}

/** Runs `command` against a sender that answers each invitation, ACK or NAK with the next of `turns`. */
async function transfer(command, turns) {
  const board = await startBoard();
  const { port, firmware } = board;
  const [remaining, events] = [[...turns], []];
  for (const topic of [LOADED, WARNING]) firmware.events.on(topic, (event) => events.push(event));
  let wire = '';
  const print = port.write;
  port.input.open = true;
  port.write = (text) => {
    if (!/^(C|[\x06\x15\x18\b]+)$/.test(text)) return print(text);
    wire += text;
    port.input.push(remaining.shift() ?? '');
  };
  const result = await board.run(command);
  const size = firmware.env.getHex('filesize');
  return { ...result, wire, events, size, data: firmware.ram.read(ADDRESS, size ?? 0).toString('latin1') };
}

describe('loadx and loady', () => {
  const full = 'a'.repeat(128);

  test('loadx reports as U-Boot does, and strips the padding', async () => {
    expect(await transfer('loadx 100000', [block(1, full), block(2, 'hello'), EOT])).toMatchObject({
      status: 0,
      wire: `C${ACK}${ACK}${ACK}`,
      data: `${full}hello`,
      output:
        '## Ready for binary (xmodem) download to 0x00100000 at 115200 bps...\n' +
        '## Total Size      = 0x00000085 = 133 Bytes\n## Start Addr      = 0x00100000\n',
    });
  });

  test('loady keeps to the size in the header, and says where the file came from', async () => {
    const turns = [block(0, 'f.bin\x00132 0 644'), '', block(1, `${full}\x1a\x1a\x1a\x1a`), EOT, '', block(0, '')];
    expect(await transfer('setenv loadaddr 100000; loady', turns)).toMatchObject({
      wire: `C${ACK}C${ACK}${ACK}C${ACK}`,
      data: `${full}\x1a\x1a\x1a\x1a`,
      events: [{ address: ADDRESS, length: 132, source: { kind: 'serial', protocol: 'ymodem', path: 'f.bin' } }],
    });
  });

  test('a sender that knows only checksums is invited in the end', async () => {
    const blocks = [block(1, full, { checksum: true }), block(2, 'x', { checksum: true }), EOT];
    expect(await transfer('loadx 100000', [...new Array(10).fill(''), ...blocks])).toMatchObject({
      wire: `${'C'.repeat(10)}${NAK}${ACK}${ACK}${ACK}`,
      data: `${full}x`,
    });
  });

  test('a block that is damaged, cut short or repeated does no harm', async () => {
    const good = block(2, `${EOT}${CAN}${CAN}`.repeat(300));
    const flipped = fc.tuple(fc.nat(good.length - 1), fc.nat(7)).map(([at, bit]) => {
      return good.slice(0, at) + String.fromCharCode(good.charCodeAt(at) ^ (1 << bit)) + good.slice(at + 1);
    });
    const cut = fc.nat(good.length - 1).map((length) => good.slice(0, length));
    const mishap = fc.oneof(flipped, cut, fc.constantFrom(block(1, full), `\x01${good.slice(1)}`));
    await fc.assert(
      fc.asyncProperty(fc.array(mishap, { maxLength: 5 }), async (mishaps) => {
        const { data } = await transfer('loadx 100000', [block(1, full), ...mishaps, good, EOT]);
        expect(data).toBe(full + `${EOT}${CAN}${CAN}`.repeat(300));
      }),
    );
  });

  test('what looks like padding inside the file is kept, with a warning', async () => {
    const { data, events } = await transfer('loadx 100000', [block(1, 'a'), block(2, 'b'), EOT]);
    expect(data).toBe(`${'a'.padEnd(128, '\x1a')}b`);
    expect(events.at(-1).rule).toBe('xmodem-padding');
  });

  test.each([
    ['Cancelled', 'loadx', [block(1, full), CAN.repeat(8)]],
    ['Cancelled', 'loady', ['\x03', '\x03', '\x03']],
    ['Timed out', 'setenv loadxy_timeout 3; loadx', []],
    ['Timed out', 'loadx', [block(1, full)]],
    ['Block sequence error', 'loadx', [block(1, full), block(3, full)]],
    ['CRC/checksum error', 'loadx', [block(1, full), ...new Array(11).fill(block(2, full).replace('aa', 'bb'))]],
    ['is outside RAM', 'loadx fffff80', [block(1, full), block(2, full)]],
  ])('%s: %s fails and sets nothing', async (reason, command, turns) => {
    const { status, output, size, wire } = await transfer(command, turns);
    expect({ status, size }).toEqual({ status: 1, size: undefined });
    expect(output).toMatch(new RegExp(`\n\n.*${reason}.*\n## Binary \\(.modem\\) download aborted\n$`));
    expect(wire.includes(CAN)).toBe(reason !== 'Cancelled');
  });

  test('another baud rate waits for Enter before and Escape after', async () => {
    const output = await (await startBoard()).output('loadx 0 9600', `x\r${block(1, 'a')}${EOT}x\x1b`);
    expect(output).toMatch(/^## Switch baudrate to 9600 bps and press ENTER.*at 9600 bps.*115200 bps and press ESC/s);
  });

  test('no input can hang them', async () => {
    const board = await startBoard();
    const piece = fc.constantFrom(block(0, 'f\x009'), block(1, 'a'), 'S1', '\x01', '\x02', EOT, CAN, '\r', 'ff');
    await fc.assert(
      fc.asyncProperty(fc.constantFrom('loadx', 'loady', 'loads'), fc.array(piece), async (command, pieces) => {
        const output = await board.fork().output(`setenv loadxy_timeout 0; ${command}`, pieces.join(''));
        expect(output).toMatch(/(aborted|Start Addr.*)\n$/);
      }),
    );
  });
});

describe('loads', () => {
  const RECORDS = 'S0050000686929\r\nS1071000616263645E\r\nS206001008656616\r\nS9031000EC\r\n';
  const READY = '## Ready for S-Record download ...\n';
  const REPORT =
    '\n## First Load Addr = 0x00001000\n## Last  Load Addr = 0x00001009\n' +
    '## Total Size      = 0x0000000A = 10 Bytes\n## Start Addr      = 0x00001000\n';

  test('reports as U-Boot does, and echoes when asked to', async () => {
    const board = await startBoard();
    expect(await board.output('loads; echo $filesize', RECORDS)).toBe(`${READY}${REPORT}a\n`);
    expect(await board.output('setenv loads_echo 1; loads', RECORDS)).toBe(READY + RECORDS.slice(0, -1) + REPORT);
  });

  testWith('objcopy')("takes objcopy's records at an offset, with a dot for each 100 lines", async () => {
    const text = 'some firmware, '.repeat(200);
    const script = 'cat > a; objcopy -I binary -O srec --change-addresses 0x1000000 a b; cat b';
    const board = await startBoard();
    expect(await board.output('loads 20', sh(scratchFolder(), script, text))).toContain('...\n...\n## First');
    expect(board.firmware.ram.read(0x1000020, text.length).toString()).toBe(text);
  });

  test.each(['S10710006162636400\r\n', 'S1zz\r', 'S604000001FA\r', `S1${'0'.repeat(600)}\r`, '\x03'])(
    'aborts at a bad line, and keeps the remaining records from the shell (%#)',
    async (bad) => {
      const board = await startBoard();
      expect(await board.run('loads', `${bad}${RECORDS}echo`)).toEqual({
        status: 1,
        output: `${READY}## S-Record download aborted\n`,
      });
      expect(board.port.input.take()).toBe('e'.charCodeAt(0));
    },
  );

  test('a record outside RAM is refused, and yet the command succeeds, as in U-Boot', async () => {
    expect(await (await startBoard()).run('loads', 'S307400000006162F5\r\nS9030000FC\r\n')).toEqual({
      status: 0,
      output: `${READY}\nCannot overwrite reserved area (40000000..40000002)\n## Start Addr      = 0xFFFFFFFFFFFFFFEA\n`,
    });
  });
});
