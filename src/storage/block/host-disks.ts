import { BlockDevice, type BlockTraits } from '../../../drivers/block/block-device.ts';
import { plainDiskDriver } from '../../../drivers/block/plain-disk.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { defineSlot } from '../../../lib/slots.ts';
import type { StoreSpec } from '../../../state/store.ts';
import type { Machine } from '../../console/machine.ts';
import type { BlockAccess } from './interface.ts';

/** An image file that stands as a block device of the `host` interface. */
export interface HostDisk {
  readonly number: number;
  readonly label: ByteString;
  readonly path: ByteString;
  readonly spec: StoreSpec;
  readonly traits: BlockTraits;
}

/** Of the disks that are bound from the start. */
const DRIVER = plainDiskDriver('host');

/** Undefined until first used; it then starts with the disks of the tree. */
const BOUND = defineSlot<readonly HostDisk[] | undefined>(() => undefined);

/** In the order in which they were bound. */
export function hostDisks({ slots, devices }: Machine): readonly HostDisk[] {
  const bound =
    slots.get(BOUND) ??
    devices.list(DRIVER.class).flatMap((device) => {
      const spec = device.use().open()?.spec;
      const path = device.node.string('filename') ?? '';
      return spec ? [{ number: device.seq, label: String(device.seq), path, spec, traits: {} }] : [];
    });
  slots.set(BOUND, Object.freeze(bound));
  return bound;
}

/** It takes the number after the highest in use. */
export function bindHostDisk(machine: Machine, disk: Omit<HostDisk, 'number'>): void {
  const others = hostDisks(machine);
  const number = Math.max(-1, ...others.map((other) => other.number)) + 1;
  machine.slots.set(BOUND, Object.freeze([...others, { ...disk, number }]));
}

export function unbindHostDisk(machine: Machine, { number }: HostDisk): void {
  machine.slots.set(BOUND, Object.freeze(hostDisks(machine).filter((disk) => disk.number !== number)));
}

/** Undefined if its file has gone since it was bound. */
export function openHostDisk(
  { storage, events }: Machine,
  { number, spec, traits }: HostDisk,
): BlockDevice | undefined {
  const device = attempt(() => new BlockDevice({ iface: 'host', number }, storage.open(spec), events, traits));
  return device instanceof BoardError ? undefined : device;
}

export const HOST_ACCESS: BlockAccess = {
  driver: DRIVER,
  drives: (machine) => hostDisks(machine).map(({ number, label }) => ({ number, name: `host-${label}` })),
  open(machine, number) {
    const disk = hostDisks(machine).find((bound) => bound.number === number);
    return disk && openHostDisk(machine, disk);
  },
};
