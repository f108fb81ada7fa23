// What arrives on a wire.

import { createBoard } from '../../src/index.ts';
import { checksum } from '../../src/net/packets/ip.ts';
import { intercept } from '../src/net/peer.ts';
import { startBoard } from '../support/board.ts';

const NETWORK = { tftpRoot: { in: Buffer.alloc(2000, 'data') }, dhcp: { bootfile: 'in', hostname: 'h' } };
const EVERY_PROTOCOL = 'dhcp && ping $serverip && dns a.b x && sntp $x && tftpput $loadaddr $filesize out';
const PASSWORD = '00000009400000090000000000';

const fromHex =
  (...samples) =>
  () =>
    samples.map((digits) => Buffer.from(digits.replaceAll(' ', ''), 'hex'));

/** Makes the damage pass the checksums, so that it reaches the parsers behind them. */
function reseal(frame) {
  if (frame.length < 42 || frame.readUInt16BE(12) !== 0x800) return;
  frame.writeUInt16BE(frame.length - 14, 16);
  frame.writeUInt16BE(0, 24);
  frame.writeUInt16BE(checksum(frame.subarray(14, 34)), 24);
  frame.writeUInt32BE((frame.length - 34) * 0x10000, 38);
}

export const PACKET_TARGETS = {
  'network packets': {
    async samples() {
      const [board, frames] = [await startBoard(NETWORK), []];
      intercept(board, (frame) => (frames.push(Buffer.from(frame)) ? [frame] : []));
      await board.run(EVERY_PROTOCOL);
      return frames;
    },
    reseal,
    async run(input) {
      const board = await startBoard(NETWORK);
      // Ports and IDs repeat from board to board, so the frame fits where its original came.
      intercept(board, (frame) => [Buffer.from(input), frame]);
      return (await board.run(EVERY_PROTOCOL)).status === 0;
    },
  },
  'TPM commands': {
    samples: fromHex(
      `8002 00000000 0000012a 40000001 ${PASSWORD} 0000 000e 01500002 000b 00020012 0000 0008`,
      `8002 00000000 00000137 40000001 01500001 ${PASSWORD} 0002 cafe 0001`,
      `8002 00000000 00000182 00000001 ${PASSWORD} 00000001 000b ${'11'.repeat(32)}`,
      '8001 00000000 0000017e 00000001 000b 03 ffffff',
      '8001 00000000 0000017a 00000006 00000100 00000004',
    ),
    reseal: (bytes) => bytes.length > 6 && bytes.writeUInt32BE(bytes.length, 2),
    async run(input) {
      const board = await createBoard();
      await board.run('tpm2 autostart');
      board
        .tpm()
        .transfer(Buffer.from(`80020000002d0000012a40000001${PASSWORD}0000000e01500001000b0002000200000008`, 'hex'));
      return Buffer.from(board.tpm().transfer(input)).readUInt32BE(6) === 0;
    },
  },
  'EC packets': {
    samples: fromHex(
      '03 00 1100 00 00 0800 00000100 10000000',
      '03 00 1200 01 00 0c00 00000100 04000000 01020304',
      '03 00 1300 00 00 0800 00000100 00040000',
    ),
    reseal: (bytes) =>
      bytes.fill(
        -bytes.reduce((sum, byte, at) => (at === 1 ? sum : sum + byte), 0),
        Math.min(1, bytes.length),
        Math.min(2, bytes.length),
      ),
    run: async (input) => (await createBoard()).ec().transfer(input)[2] === 0,
  },
};
