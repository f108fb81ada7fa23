import { toByteString, toHex } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { KiB, MiB } from '../../lib/numbers.ts';
import type { Geometry } from './geometry.ts';
import {
  decodeParameters,
  type NandPort,
  ONFI_ADDRESS,
  ONFI_SIGNATURE,
  OP,
  PARAMETER_PAGE_SIZE,
  STATUS,
} from './protocol.ts';

/** The second ID byte of 8-bit chips, by their size in MiB. */
const SMALL_PAGE_CODES = {
  4: '6b e3 e5',
  8: 'd6 e6',
  16: '33 73',
  32: '35 75',
  64: '36 76',
  128: '78 39 79',
  256: '71',
};
const LARGE_PAGE_CODES = { 64: 'a2 f2', 128: 'a1 f1 d1', 256: 'aa da', 512: 'ac dc', 1024: 'a3 d3', 2048: 'a5 d5' };

const MAX_POLLS = 1000;

/** Polls the chip until it is ready, and returns its status. */
export function waitUntilReady(port: NandPort): number {
  const status = Buffer.alloc(1);
  port.command(OP.READ_STATUS);
  for (let polls = 0; polls < MAX_POLLS; polls++) {
    port.read(status);
    if (status.readUInt8() & STATUS.READY) return status.readUInt8();
  }
  throw new BoardError('the NAND chip stays busy', 'ETIMEDOUT');
}

/** Asks the chip for its parameter page, or else goes by its ID. */
export function identify(port: NandPort): Geometry {
  const ask = (opcode: number, address: number, length: number): Buffer => {
    const reply = Buffer.alloc(length);
    port.command(opcode);
    port.address([address]);
    if (opcode === OP.READ_PARAMETERS) {
      waitUntilReady(port);
      port.command(OP.READ);
    }
    port.read(reply);
    return reply;
  };
  port.command(OP.RESET);
  waitUntilReady(port);
  const onfi = toByteString(ask(OP.READ_ID, ONFI_ADDRESS, ONFI_SIGNATURE.length)) === ONFI_SIGNATURE;
  return (onfi && decodeParameters(ask(OP.READ_PARAMETERS, 0, PARAMETER_PAGE_SIZE))) || decodeId(ask(OP.READ_ID, 0, 4));
}

function decodeId(id: Buffer): Geometry {
  const sizeIn = (codes: Readonly<Record<number, string>>): number =>
    Number(Object.entries(codes).find(([, list]) => list.includes(toHex(id.subarray(1, 2))))?.[0]) * MiB;
  const small = sizeIn(SMALL_PAGE_CODES);
  if (small) return { size: small, pageSize: 512, oobSize: 16, eraseSize: small < 16 * MiB ? 8 * KiB : 16 * KiB };
  const size = sizeIn(LARGE_PAGE_CODES);
  if (!size) throw new BoardError(`no NAND chip is known by the ID ${toHex(id, ' ')}`, 'ENODEV');
  const layout = id.readUInt8(3);
  const pageSize = KiB << (layout & 3);
  return {
    size,
    pageSize,
    oobSize: (layout & 4 ? 16 : 8) * (pageSize / 512),
    eraseSize: (64 * KiB) << ((layout >> 4) & 3),
  };
}
