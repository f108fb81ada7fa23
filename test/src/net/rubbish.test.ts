import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../lib/random.ts';
import { decodeBootp } from '../../../src/net/packets/bootp.ts';
import { decodeDns } from '../../../src/net/packets/dns.ts';
import { decodeTftp } from '../../../src/net/packets/tftp.ts';
import { startBoard } from '../../support/board.ts';
import { intercept, LOAD } from './peer.ts';

const FILE = Buffer.from(new Random(1).bytes(5000));
const OPTIONS = { tftpRoot: { in: FILE }, dhcp: { bootfile: 'in', hostname: 'h' } };
const EVERYTHING = 'dhcp && ping $serverip && dns a.b x && sntp $x && tftpput $loadaddr $filesize out';

test('noise and cut frames between the good ones change nothing', async () => {
  const original = await startBoard(OPTIONS);
  await fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const [board, random] = [original.fork(), new Random(seed)];
      const noise = () => Buffer.from(random.bytes(random.below(200)));
      intercept(board, (frame) => [noise(), frame.subarray(0, random.below(frame.length)), frame]);
      expect((await board.run(EVERYTHING)).status).toBe(0);
      expect(board.firmware.ram.read(LOAD, FILE.length).equals(FILE)).toBe(true);
    }),
    { numRuns: 30 },
  );
});

test('a damaged block fails its checksum and is sent again', async () => {
  const board = await startBoard(OPTIONS);
  let damaged = 0;
  intercept(board, (frame) => {
    if (frame.length < 1000 || damaged++) return [frame];
    return [Buffer.from(frame).fill(frame[900] ^ 1, 900, 901)];
  });
  await board.run('dhcp');
  expect(damaged).toBe(4);
  expect(board.firmware.ram.read(LOAD, FILE.length).equals(FILE)).toBe(true);
});

test('options that overrun their message, and names that point at themselves, are dropped', () => {
  const bootp = Buffer.alloc(246);
  bootp.set([2, 1, 6]);
  bootp.set([99, 130, 83, 99, 53, 1, 2, 12, 200, 65], 236);
  expect([...decodeBootp(bootp).options.keys()]).toEqual([53]);
  const dns = Buffer.from('000181800001ffff00000000c00c00010001c012', 'hex');
  expect(decodeDns(dns)).toEqual({ id: 1, isReply: true, name: '', address: undefined });
  expect(decodeTftp(Buffer.from('\0\x01no end'))).toBeUndefined();
});
