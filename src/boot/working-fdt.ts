import type { Ram } from '../../drivers/ram.ts';
import { BLOB_MAGIC, HEADER_SIZE, NEWEST_VERSION, RESERVATION_SIZE, readBlob, readHeader } from '../../dts/blob.ts';
import { FlatEditor } from '../../dts/flat/editor.ts';
import { explained, FdtError, fail } from '../../dts/flat/error.ts';
import { checkHeader, MAX_BLOB_SIZE, OLDEST_VERSION, usedSize } from '../../dts/flat/header.ts';
import { FlatReader, ROOT } from '../../dts/flat/reader.ts';
import type { DtNode } from '../../dts/node.ts';
import { applyOverlay } from '../../dts/overlay.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { alignUp, hex, KiB } from '../../lib/numbers.ts';
import { defineSlot } from '../../lib/slots.ts';
import type { Firmware } from '../shell/firmware.ts';

const WORKING = defineSlot<number | undefined>(() => undefined);

export const FDT_ALIGNMENT = 8;
const RESIZE_UNIT = 4 * KiB;
/** What a resize always leaves free. */
const RESIZE_SLACK = 5 * RESERVATION_SIZE;
const NO_SYMBOLS = "base fdt does not have a /__symbols__ node\nmake sure you've compiled with -@";

/** The address of the tree that the `fdt` command edits, once one has been chosen. */
export function workingFdt({ slots }: Firmware): number | undefined {
  return slots.get(WORKING);
}

/** Also sets `fdtaddr`. */
export function setWorkingFdt(firmware: Firmware, address: number, { quiet = false } = {}): void {
  if (!quiet) firmware.console.println(`Working FDT set to ${hex(address)}`);
  pointWorkingFdt(firmware, address);
  firmware.env.setHex('fdtaddr', address);
}

/** Changes the address alone. */
export function pointWorkingFdt({ slots }: Firmware, address: number | undefined): void {
  slots.set(WORKING, address);
}

/** How much RAM to map for the blob at `address`, whatever its header claims. */
function mappedSize(ram: Ram, address: number): number {
  const { magic, totalSize } = readHeader(ram.view(address, HEADER_SIZE));
  const plausible = magic === BLOB_MAGIC && totalSize <= MAX_BLOB_SIZE;
  return plausible ? Math.min(Math.max(totalSize, HEADER_SIZE), ram.available(address)) : HEADER_SIZE;
}

/** The blob at `address`, unchecked until it is used. Do not keep it past a write to RAM. */
export function readFdt(ram: Ram, address: number): FlatReader {
  return new FlatReader(ram.view(address, mappedSize(ram, address)));
}

/** The same, but its edits go straight to RAM. */
export function editFdt(ram: Ram, address: number): FlatEditor {
  return new FlatEditor(ram.writable(address, mappedSize(ram, address)));
}

/** Returns the blob's total size, or fails as `fdt addr` does. */
export function checkFdt(ram: Ram, address: number): number {
  const header = readHeader(ram.view(address, HEADER_SIZE));
  const problem = attempt(() => {
    if (address % FDT_ALIGNMENT !== 0) fail('ALIGNMENT');
    checkHeader(header);
  });
  if (!(problem instanceof FdtError)) return header.totalSize;
  let detail = '';
  if (problem.reason === 'BADVERSION') {
    const { version, lastCompatibleVersion } = header;
    if (version < OLDEST_VERSION) detail += ` - too old, fdt ${version} < ${OLDEST_VERSION}`;
    if (lastCompatibleVersion > NEWEST_VERSION) detail += ` - too new, fdt ${version} > ${NEWEST_VERSION}`;
  }
  throw new FdtError(problem.reason, `libfdt fdt_check_header(): ${problem.message}${detail}`);
}

/** Copies a blob and gives it `size` bytes to grow in. The two places may overlap, or be the same. */
export function moveFdt(ram: Ram, from: number, to: number, size: number): void {
  const copy = new FlatEditor(readFdt(ram, from).bytes).reopened(size);
  ram.check(to, size);
  ram.write(to, copy);
}

/** Makes the blob end at the first 4 KiB boundary that leaves `extra` bytes free. Returns its new size. */
export function resizeFdt(ram: Ram, address: number, extra = 0): number {
  const fdt = editFdt(ram, address);
  const totalSize = alignUp(address + usedSize(fdt.header) + RESIZE_SLACK + extra, RESIZE_UNIT) - address;
  ram.check(address, totalSize);
  fdt.setHeader({ totalSize });
  return totalSize;
}

/**
 * Applies the overlay at `overlay` to the blob at `base`. As on a board, the overlay loses its
 * magic number either way, and so does the base after a failure, so that nothing boots with a half-changed tree.
 */
export function applyOverlayAt(ram: Ram, base: number, overlay: number): void {
  const hasSymbols = typeof attempt(() => readFdt(ram, base).child(ROOT, '__symbols__')) === 'number';
  const failure = attempt(() =>
    explained('failed on fdt_overlay_apply(): ', () => {
      const changes = readOverlay(ram, overlay);
      applyOverlay(editFdt(ram, base), changes);
    }),
  );
  spoilMagic(ram, overlay);
  if (!failure) return;
  spoilMagic(ram, base);
  throw new BoardError(hasSymbols ? failure.message : `${failure.message}\n${NO_SYMBOLS}`, failure.code);
}

function spoilMagic(ram: Ram, address: number): void {
  ram.writeValue(address, 4, 0xffffffffn);
}

function readOverlay(ram: Ram, address: number): DtNode {
  const blob = readFdt(ram, address);
  blob.check();
  const tree = attempt(() => readBlob(Buffer.from(blob.bytes)));
  return tree instanceof BoardError ? fail('BADSTRUCTURE') : tree.root;
}
