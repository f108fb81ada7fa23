import { describeSource, type Loaded } from '../../drivers/loaded.ts';
import { isBlob } from '../../dts/blob.ts';
import type { Range } from '../../dts/node.ts';
import { type ByteString, toHex } from '../../lib/bytes.ts';
import { hex } from '../../lib/numbers.ts';
import { defineSlot } from '../../lib/slots.ts';
import type { Machine } from '../console/machine.ts';

/** Where some bytes of RAM came from, as far as the firmware saw. */
export interface Origin {
  readonly source?: ByteString | undefined;
  /** Their name or number inside a FIT or a multi-file image. */
  readonly image?: ByteString | undefined;
  /** The source of a later load that landed on them. */
  readonly overwrittenBy?: ByteString | undefined;
}

interface Remembered extends Loaded {
  readonly image?: ByteString | undefined;
  readonly fingerprint: string;
}

/** Newest first. */
const LOADS = defineSlot<Remembered[]>(() => []);
const MOST_REMEMBERED = 64;
const FINGERPRINT_BYTES = 16;

export function overlap(a: Range, b: Range): boolean {
  return a.size > 0 && b.size > 0 && a.address < b.address + b.size && b.address < a.address + a.size;
}

export function rememberLoad(machine: Machine, load: Loaded, image?: ByteString): void {
  if (load.length === 0) return;
  const newest = Object.freeze({ ...load, image, fingerprint: fingerprint(machine, load) });
  const others = machine.slots.get(LOADS).filter(({ address }) => address !== load.address);
  machine.slots.set(LOADS, [newest, ...others.slice(0, MOST_REMEMBERED - 1)]);
}

/** Bytes that were made from a file in RAM, by unpacking it or by taking a part of it. */
export interface Extract {
  /** The address of that file. */
  readonly from: number;
  readonly to: number;
  readonly bytes: Uint8Array;
  /** Their name in the file, if they are a part of it. */
  readonly image?: ByteString;
}

/** Puts the bytes into RAM, where they keep the file's origin. */
export function placeExtract(machine: Machine, { from, to, bytes, image }: Extract): void {
  const file = loadAt(machine, from);
  machine.ram.adopt(to, bytes);
  if (file) rememberLoad(machine, { address: to, length: bytes.length, source: file.source }, image ?? file.image);
}

export function originOf(machine: Machine, range: Range): Origin {
  const loads = machine.slots.get(LOADS);
  const intruderOn = (load: Remembered): Remembered | undefined =>
    loads.slice(0, loads.indexOf(load)).find(({ address, length }) => overlap(range, { address, size: length }));
  // A load of just this range is the one that is meant, even if another has since covered its start.
  const exact = loads.find(({ address, length }) => address === range.address && length === range.size);
  const load = exact && intruderOn(exact) ? exact : loadAt(machine, range.address);
  if (!load) return {};
  const intruder = intruderOn(load);
  return { source: describe(load), image: load.image, overwrittenBy: intruder && describe(intruder) };
}

/** How many bytes were loaded at `address`, for formats that do not tell their own length. */
export function loadedLength(machine: Machine, address: number): number | undefined {
  const load = loadAt(machine, address);
  return load && load.address + load.length - address;
}

/** A short name for what lies at `address`: the path of its file, if it has one. */
export function loadedName(machine: Machine, address: number): ByteString | undefined {
  const load = loadAt(machine, address);
  return load && (load.source.kind === 'file' ? load.source.path : describe(load));
}

function loadAt(machine: Machine, address: number): Remembered | undefined {
  const load = machine.slots.get(LOADS).find((load) => address >= load.address && address < load.address + load.length);
  return load && load.fingerprint === fingerprint(machine, load) ? load : undefined;
}

/**
 * The first bytes of a load, which show whether a command such as `cp` has since put something else there.
 * All trees count as the same, since editing a tree changes its header.
 */
function fingerprint({ ram }: Machine, { address, length }: Loaded): string {
  const head = ram.view(address, Math.min(length, FINGERPRINT_BYTES));
  return isBlob(head) ? 'devicetree' : toHex(head);
}

function describe({ source, length }: Loaded): ByteString {
  return describeSource(source) + (source.kind === 'flash' ? `+0x${hex(length)}` : '');
}
