import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { defineSlot } from '../../../lib/slots.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { selectBlockDevice } from '../../storage/block/devices.ts';
import { type Mount, mountPlace } from '../../storage/fs/mount.ts';
import { findPartition } from '../../storage/partitions/partitions.ts';
import type { BootErrorCode } from '../failures.ts';
import { type Bootdev, bootdevName, ETHERNET } from './bootdevs.ts';

/** What a method found out about one place. */
export interface Finding {
  /** How far the search got: to the device, the medium, the partition, its filesystem, the file, or all the way. */
  readonly state: 'base' | 'media' | 'part' | 'fs' | 'file' | 'ready';
  /** Why it got no further. */
  readonly error?: BootErrorCode;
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

interface StandardBootState {
  /** What the last scan found. */
  bootflows: Bootflow[];
  /** An index into `bootflows`. */
  selectedFlow: number | undefined;
  selectedBootdev: Bootdev | undefined;
  /** The names of the bootdevs that have been used. */
  readonly probed: Set<ByteString>;
  useFallback: boolean;
}

export const STANDARD_BOOT = defineSlot<StandardBootState>(() => ({
  bootflows: [],
  selectedFlow: undefined,
  selectedBootdev: undefined,
  probed: new Set(),
  useFallback: false,
}));

export function bootflowName({ bootdev, partition }: Bootflow): ByteString {
  const name = bootdevName(bootdev);
  if (bootdev.uclass === ETHERNET) return `${name}.0`;
  return partition === 0 ? `${name}.whole` : `${name}.part_${hex(partition)}`;
}

/** Those of the selected bootdev, or all. Their numbers count within this list. */
export function visibleBootflows({ slots }: Firmware): Bootflow[] {
  const { bootflows, selectedBootdev } = slots.get(STANDARD_BOOT);
  return bootflows.filter(({ bootdev }) => !selectedBootdev || bootdev.media === selectedBootdev.media);
}

/** Undefined if the medium or its filesystem has gone since the scan, and for the network. */
export function mountBootflow(firmware: Firmware, { bootdev, partition: number }: Bootflow): Mount | undefined {
  const device = selectBlockDevice(firmware, bootdev.uclass, bootdev.number, 0);
  if (!device) return undefined;
  const partition = findPartition(device, number);
  if (!partition) return undefined;
  const mount = attempt(() => mountPlace(firmware, { device, partition }));
  return mount instanceof BoardError ? undefined : mount;
}
