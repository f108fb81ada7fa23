// UBI: volumes on raw flash, with wear levelling, bad-block handling and changes that survive a power cut.
// It reads and writes Linux's on-flash format, version 1 (format.ts), without fastmap. A PEB is a physical erase
// block, and a LEB a logical one of a volume.
// Start here, with the board's one attached device. attach.ts and scan.ts read it in, device.ts has what can be done
// with its volumes, and blocks.ts maps LEBs to PEBs.

import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { KiB, MiB } from '../../../lib/numbers.ts';
import { defineSlot } from '../../../lib/slots.ts';
import type { Machine } from '../../console/machine.ts';
import type { MtdVariables } from '../../profile/profile.ts';
import { flashChips } from '../mtd/chips.ts';
import type { Partition } from '../mtd/mtdparts.ts';
import { slice } from '../mtd/slice.ts';
import { mtdTable, openEntry } from '../mtd/table.ts';
import { attach } from './attach.ts';
import { Ubi } from './device.ts';
import { meanEraseCount, type UbiState, type Volume } from './state.ts';

export const WEAR_THRESHOLD = 4096;
const NOR_BUFFER_SIZE = 256;

interface Attachment extends Partition {
  readonly chip: string;
  /** Its place in the table of MTD devices. */
  readonly number: number;
  readonly state: UbiState;
}

/** The partition exists, but holds no UBI that can be attached. */
export class UbiInitFailure extends BoardError {}

/** Like U-Boot, the board has one UBI device at a time. */
const ATTACHED = defineSlot((): Attachment | undefined => undefined);

export const attachedName = ({ slots }: Machine): ByteString | undefined => slots.get(ATTACHED)?.name;

export function attachedUbi({ slots, devices }: Machine): Ubi {
  const attached = slots.get(ATTACHED);
  const chip = flashChips(devices).find(({ name }) => name === attached?.chip);
  if (!attached || !chip) throw new BoardError('Error, no UBI device selected!', 'ENODEV');
  return new Ubi(slice(chip.open(), attached), attached.state);
}

export function detachUbi({ slots, console }: Machine): void {
  const attached = slots.get(ATTACHED);
  if (attached) console.println(`ubi0: detaching mtd${attached.number}\nubi0: mtd${attached.number} is detached`);
  slots.set(ATTACHED, undefined);
}

/** Attaches a partition in place of the one before, with U-Boot's account of it on the console. */
export function attachUbi(machine: Machine, variables: MtdVariables, name: ByteString, vidOffset = 0): void {
  const { console, slots, devices } = machine;
  if (attachedName(machine) === name) {
    console.println(`UBI partition '${name}' already selected`);
    return;
  }
  detachUbi(machine);
  const table = mtdTable(devices, variables);
  const number = table.findIndex((entry) => entry.name === name);
  const entry = table[number];
  if (!entry) throw new BoardError(`Partition ${name} not found!`, 'ENODEV');
  const { chip, offset, size, readOnly } = entry;
  const log = (line: string): void => console.println(`ubi0: ${line}`);
  log(`attaching mtd${number}`);
  if (readOnly) log(`MTD device ${number} is write-protected, attach in read-only mode`);
  const outcome = attempt(() => attach(openEntry(entry), { vidOffset, readOnly, chipSize: chip.open().size }));
  if (outcome instanceof BoardError) {
    console.println(`ubi0 error: ${outcome.message}\nUBI error: cannot attach mtd${number}`);
    throw new UbiInitFailure(`UBI init error ${outcome.errno}`, outcome.code);
  }
  slots.set(ATTACHED, { name, offset, size, readOnly, number, chip: chip.name, state: outcome.ubi.state });
  log('scanning is finished');
  if (outcome.wasEmpty) log('empty MTD device detected');
  log(`attached mtd${number} (name "${name}", size ${Math.floor(size / MiB)} MiB)`);
  for (const line of summary(outcome.ubi)) log(line);
}

/** `max/mean`. */
export function describeWear({ state }: Ubi): string {
  const counts = [...state.eraseCounts.values()];
  const most = counts.reduce((max, count) => Math.max(max, count), 0);
  return `${most}/${meanEraseCount(state)}`;
}

function summary(ubi: Ubi): string[] {
  const { eraseSize, writeSize, subpageSize, type } = ubi.mtd;
  const { layout, corrupted, imageSequence, badReserve } = ubi.state;
  const maxWriteSize = type === 'nor' ? NOR_BUFFER_SIZE : writeSize;
  const sequence = `image sequence number: ${imageSequence}`;
  const reserve = `PEBs reserved for bad PEB handling: ${badReserve}`;
  return [
    `PEB size: ${eraseSize} bytes (${eraseSize / KiB} KiB), LEB size: ${layout.lebSize} bytes`,
    `min./max. I/O unit sizes: ${writeSize}/${maxWriteSize}, sub-page size ${subpageSize}`,
    `VID header offset: ${layout.vidOffset} (aligned ${layout.vidSubpage}), data offset: ${layout.dataOffset}`,
    `good PEBs: ${ubi.goodPebs}, bad PEBs: ${ubi.badPebs}, corrupted PEBs: ${corrupted}`,
    `user volume: ${ubi.volumes.length}, internal volumes: 1, max. volumes count: ${layout.maxVolumes}`,
    `max/mean erase counter: ${describeWear(ubi)}, WL threshold: ${WEAR_THRESHOLD}, ${sequence}`,
    `available PEBs: ${ubi.availablePebs}, total reserved PEBs: ${ubi.reservedPebs}, ${reserve}`,
  ];
}

export function requireVolume(ubi: Ubi, name: ByteString): Volume {
  const volume = ubi.find(name);
  if (!volume) throw new BoardError(`Volume ${name} not found!`, 'ENODEV');
  return volume;
}
