import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import type { Driver } from '../../../drivers/model/driver.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import type { Machine } from '../../console/machine.ts';

/** A place for a disk. It may be empty, as a card slot is. */
export interface Drive {
  readonly number: number;
  /** As standard boot lists it. */
  readonly name: ByteString;
}

/** How the firmware reaches the disks of an interface. */
export interface BlockAccess {
  /** Binds the tree's `sandbox,<interface>` nodes. */
  readonly driver: Driver;
  drives(machine: Machine): Drive[];
  /** Undefined, in silence, without such a drive or a medium in it. */
  open(machine: Machine, number: number, hardwarePartition: number | undefined): BlockDevice | undefined;
  /** Only where disks have hardware partitions: like `open`, and the one found is its default from then on. */
  select?(machine: Machine, number: number, hardwarePartition: number): BlockDevice | undefined;
  /** What the driver prints of a transfer that would end at block `end`, past the last one. */
  describeOverrun?(device: BlockDevice, end: number): string;
}

/** One way to attach a disk, with every name that it goes by. */
export interface BlockInterface<Name extends string = string> {
  /** As commands take it. It is also the name of its flag and of its option in the library. */
  readonly name: Name;
  readonly access: BlockAccess;
  /** What `--help` says of its flag, after `N:FILE: `. */
  readonly help: string;
  /** Its driver in `lsblk`. */
  readonly blockDriver: string;
  /** What a disk says of itself in `fatinfo`. */
  readonly identity: string;
  /** The `hd` of `hda1`, the name that U-Boot makes up for a DOS partition. */
  readonly dosPartitionStem: string;
  /** The name that `env select` takes for an environment in its raw blocks. */
  readonly envLocation: string;
  /** Another word for it in `boot_targets`. */
  readonly bootAlias?: string;
  /** The value of `splashsource` that reads the picture from a filesystem on it. */
  readonly splashSource?: string;
  /** The disk's name under Linux's /dev. `position` counts the drives of this interface from 0. */
  linuxName?(number: number, position: number): string;
}
