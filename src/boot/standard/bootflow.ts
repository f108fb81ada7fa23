import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { defineSlot } from '../../../lib/slots.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { selectBlockDevice } from '../../storage/block/devices.ts';
import { type Mount, mountPlace } from '../../storage/fs/mount.ts';
import { findPartition } from '../../storage/partitions/partitions.ts';
import { type Bootdev, bootdevName, ETHERNET } from './bootdevs.ts';

/** What a method found out about one place. */
export interface Finding {
  /** How far the search got: to the device, the medium, the partition, its filesystem, the file, or all the way. */
  readonly state: 'base' | 'media' | 'part' | 'fs' | 'file' | 'ready';
  /** Why it got no further, as a negative errno. */
  readonly error?: number;
  readonly filename?: ByteString;
  /** The prefix under which a script was found. */
  readonly subdir?: ByteString;
  readonly size?: number;
  readonly os?: ByteString | undefined;
  readonly fdt?: ByteString;
}

/** One way to boot: a method, and the place where it found its file. */
export interface Bootflow extends Finding {
  readonly bootdev: Bootdev;
  readonly partition: number;
  readonly method: string;
}

export const STANDARD_BOOT = defineSlot(() => ({
  bootflows: [] as Bootflow[],
  /** An index into `bootflows`. */
  selectedFlow: undefined as number | undefined,
  selectedBootdev: undefined as Bootdev | undefined,
  /** The names of the bootdevs that have been used. */
  probed: new Set<ByteString>(),
  useFallback: false,
}));

export function bootflowName({ bootdev, partition }: Bootflow): ByteString {
  const place = bootdev.uclass === ETHERNET ? '0' : partition ? `part_${hex(partition)}` : 'whole';
  return `${bootdevName(bootdev)}.${place}`;
}

/** Undefined if the medium or its filesystem has gone since the scan, and for the network. */
export function mountBootflow(firmware: Firmware, { bootdev, partition: number }: Bootflow): Mount | undefined {
  const device = selectBlockDevice(firmware, bootdev.uclass, bootdev.number, 0);
  const partition = device && findPartition(device, number);
  const mount = device && partition && attempt(() => mountPlace(firmware, { device, partition }));
  return mount instanceof BoardError ? undefined : mount;
}
