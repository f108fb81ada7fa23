// What firmware writes into the kernel's tree. Each failure is an `FdtError` whose message is the line that U-Boot prints.

import { TOKEN } from '../../dts/blob.ts';
import type { FlatEditor } from '../../dts/flat/editor.ts';
import { explained, fail } from '../../dts/flat/error.ts';
import { type NodeOffset, ROOT } from '../../dts/flat/reader.ts';
import { type ByteString, toBytes } from '../../lib/bytes.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { hex } from '../../lib/numbers.ts';
import { parseHex } from '../../lib/parse-number.ts';
import type { Random } from '../../lib/random.ts';
import { MAC_SIZE } from '../net/address.ts';

const MAX_CELLS = 4;
const KASLR_SEED_SIZE = 8;

export interface MemoryBank {
  readonly address: number | bigint;
  readonly size: number | bigint;
}

/** Sets `bootargs`, if there are any, and the firmware's version in `/chosen`. */
export function fixUpChosen(fdt: FlatEditor, bootargs: ByteString | undefined, version: ByteString): void {
  explained('fdt_chosen: ', () => fdt.check());
  const chosen = topNode(fdt, 'chosen');
  if (bootargs !== undefined) set(fdt, chosen, 'bootargs', toBytes(`${bootargs}\0`));
  set(fdt, chosen, 'u-boot,version', toBytes(`${version}\0`));
}

/** Tells the kernel where the initrd is, and reserves that memory. An empty range changes nothing. */
export function fixUpInitrd(fdt: FlatEditor, start: number | bigint, end: number | bigint): void {
  const address = BigInt(start);
  const size = BigInt.asUintN(64, BigInt(end) - address);
  if (size === 0n) return;
  // The node is made first, so that a tree with no room fails as on a board.
  topNode(fdt, 'chosen');
  explained('fdt_initrd: ', () => {
    const earlier = fdt.reservations().findIndex((reservation) => reservation.address === address);
    if (earlier >= 0) fdt.deleteReservation(earlier);
    fdt.addReservation({ address, size });
  });
  const cells = (fdt.u32(ROOT, '#address-cells') ?? 2) === 2 ? 2 : 1;
  const chosen = topNode(fdt, 'chosen');
  set(fdt, chosen, 'linux,initrd-start', toCells(start, cells));
  set(fdt, chosen, 'linux,initrd-end', toCells(end, cells));
}

/** Describes RAM in `/memory`. As on a board, a value too wide for the root's cells loses its upper bits. */
export function fixUpMemory(fdt: FlatEditor, banks: readonly MemoryBank[]): void {
  explained('fdt_fixup_memory_banks: ', () => fdt.check());
  const memory = topNode(fdt, 'memory');
  set(fdt, memory, 'device_type', toBytes('memory\0'));
  const present = banks.filter(({ address, size }) => address || size);
  if (present.length === 0) return;
  const addressCells = fdt.u32(ROOT, '#address-cells') ?? 2;
  const sizeCells = fdt.u32(ROOT, '#size-cells') ?? 1;
  if (Math.max(addressCells, sizeCells) > MAX_CELLS) explained('fdt_fixup_memory_banks: ', () => fail('BADNCELLS'));
  const reg = present.flatMap(({ address, size }) => [toCells(address, addressCells), toCells(size, sizeCells)]);
  set(fdt, memory, 'reg', Buffer.concat(reg));
}

/** Gives each node that an `ethernet<n>` alias names the address in `ethaddr` or `eth<n>addr`. */
export function fixUpEthernet(fdt: FlatEditor, variable: (name: ByteString) => ByteString | undefined): void {
  const aliases = fdt.child(ROOT, 'aliases');
  if (aliases === undefined) return;
  const properties = [...fdt.walk(aliases)].filter(({ kind }) => kind === TOKEN.property);
  const names = properties.map(({ at }) => fdt.propertyAt(at).name);
  for (const alias of names.filter((name) => /^ethernet\d*$/.test(name))) {
    const number = Number(alias.slice('ethernet'.length));
    const text = variable(number === 0 ? 'ethaddr' : `eth${number}addr`);
    const node = attempt(() => fdt.find(alias));
    if (text === undefined || node instanceof BoardError) continue;
    const octets = text.split(':');
    const address = Uint8Array.from({ length: MAC_SIZE }, (_, index) => parseHex(octets[index] ?? ''));
    if (fdt.property(node, 'mac-address')) set(fdt, node, 'mac-address', address);
    set(fdt, node, 'local-mac-address', address);
  }
}

export function fixUpSerialNumber(fdt: FlatEditor, serial: ByteString | undefined): void {
  if (serial !== undefined) set(fdt, ROOT, 'serial-number', toBytes(`${serial}\0`));
}

export function addKaslrSeed(fdt: FlatEditor, random: Random): void {
  setChosen(fdt, 'kaslr-seed', random.bytes(KASLR_SEED_SIZE));
}

export function setChosen(fdt: FlatEditor, name: ByteString, value: Uint8Array): void {
  set(fdt, topNode(fdt, 'chosen'), name, value);
}

function topNode(fdt: FlatEditor, name: ByteString): NodeOffset {
  return explained(`fdt_find_or_add_subnode: ${name}: `, () => fdt.ensureNode(ROOT, name));
}

function set(fdt: FlatEditor, node: NodeOffset, name: ByteString, value: Uint8Array): void {
  explained(`WARNING: could not set ${name} `, () => fdt.setProperty(node, name, value), '.');
}

function toCells(value: number | bigint, cells: number): Buffer {
  const lowerBits = BigInt.asUintN(cells * 32, BigInt(value));
  return Buffer.from(hex(lowerBits, cells * 8), 'hex');
}
