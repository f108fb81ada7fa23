import { toByteString, toHex } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { KiB, MiB } from '../../lib/numbers.ts';
import { readRecord, u8 } from '../../lib/record.ts';
import { type Geometry, SMALL_PAGE_SIZE } from './geometry.ts';
import {
  decodeParameters,
  type NandPort,
  ONFI_ADDRESS,
  ONFI_SIGNATURE,
  OP,
  PARAMETER_PAGE_SIZE,
  STATUS,
} from './protocol.ts';

/** What READ_ID gives. Only chips with large pages describe their organization. */
const ID = { maker: u8(0), device: u8(1), organization: u8(3) };
const ID_SIZE = 4;

/** The device codes of 8-bit chips, by their size in MiB. */
type DeviceCodes = Readonly<Record<number, readonly number[]>>;

const SMALL_PAGE_CODES: DeviceCodes = {
  4: [0x6b, 0xe3, 0xe5],
  8: [0xd6, 0xe6],
  16: [0x33, 0x73],
  32: [0x35, 0x75],
  64: [0x36, 0x76],
  128: [0x78, 0x39, 0x79],
  256: [0x71],
};

const LARGE_PAGE_CODES: DeviceCodes = {
  64: [0xa2, 0xf2],
  128: [0xa1, 0xf1, 0xd1],
  256: [0xaa, 0xda],
  512: [0xac, 0xdc],
  1024: [0xa3, 0xd3],
  2048: [0xa5, 0xd5],
};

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
  port.command(OP.RESET);
  waitUntilReady(port);
  const isOnfi = toByteString(readId(port, ONFI_ADDRESS, ONFI_SIGNATURE.length)) === ONFI_SIGNATURE;
  const parameters = isOnfi ? decodeParameters(readParameterPage(port)) : undefined;
  return parameters ?? decodeId(readId(port, 0, ID_SIZE));
}

function readId(port: NandPort, address: number, length: number): Buffer {
  const id = Buffer.alloc(length);
  port.command(OP.READ_ID);
  port.address([address]);
  port.read(id);
  return id;
}

function readParameterPage(port: NandPort): Buffer {
  const page = Buffer.alloc(PARAMETER_PAGE_SIZE);
  port.command(OP.READ_PARAMETERS);
  port.address([0]);
  waitUntilReady(port);
  port.command(OP.READ);
  port.read(page);
  return page;
}

function findSize(codes: DeviceCodes, device: number): number | undefined {
  const [mebibytes] = Object.entries(codes).find(([, devices]) => devices.includes(device)) ?? [];
  return mebibytes === undefined ? undefined : Number(mebibytes) * MiB;
}

function decodeId(id: Buffer): Geometry {
  const { device, organization } = readRecord(ID, id);
  const smallSize = findSize(SMALL_PAGE_CODES, device);
  if (smallSize) {
    const eraseSize = smallSize < 16 * MiB ? 8 * KiB : 16 * KiB;
    return { size: smallSize, pageSize: SMALL_PAGE_SIZE, oobSize: 16, eraseSize };
  }
  const size = findSize(LARGE_PAGE_CODES, device);
  if (!size) throw new BoardError(`no NAND chip is known by the ID ${toHex(id, ' ')}`, 'ENODEV');
  const pageExponent = organization & 0b11;
  const sparePer512 = organization & 0b100 ? 16 : 8;
  const blockExponent = (organization >> 4) & 0b11;
  const pageSize = KiB << pageExponent;
  return { size, pageSize, oobSize: sparePer512 * (pageSize / 512), eraseSize: (64 * KiB) << blockExponent };
}
