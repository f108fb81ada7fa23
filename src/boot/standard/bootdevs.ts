import { ETHERNET as ETHERNET_CLASS } from '../../../drivers/eth/index.ts';
import type { DtNode } from '../../../dts/node.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { allDrives } from '../../storage/block/devices.ts';
import { BLOCK_INTERFACES } from '../../storage/block/interfaces.ts';

/** A device that may hold something to boot. */
export interface Bootdev {
  readonly seq: number;
  /** Of the device itself; the bootdev's name has `.bootdev` after it. */
  readonly media: ByteString;
  /** The name of a block interface, or `ethernet`. */
  readonly uclass: string;
  readonly number: number;
}

export const ETHERNET = ETHERNET_CLASS.name;

export function bootdevName({ media }: Bootdev): ByteString {
  return `${media}.bootdev`;
}

/** In the order in which they are scanned by default. */
export function listBootdevs(firmware: Firmware): Bootdev[] {
  const disks = allDrives(firmware).map(({ name, iface, number }) => ({ media: name, uclass: iface.name, number }));
  const ports = firmware.devices.list(ETHERNET_CLASS);
  const networks = ports.map(({ name, seq }) => ({ media: name, uclass: ETHERNET, number: seq }));
  return [...disks, ...networks].map((bootdev, seq) => ({ ...bootdev, seq }));
}

/** What a word of `boot_targets` stands for. */
export interface Target {
  readonly bootdevs: readonly Bootdev[];
  /** The one partition to look at, whether it is bootable or not. */
  readonly partition?: number | undefined;
  /** The one method to use, for the labels `pxe` and `dhcp`. */
  readonly method?: string | undefined;
}

/** The labels that stand for the network, each with its method. */
const NETWORK_LABELS = new Map([
  ['pxe', 'pxe'],
  ['dhcp', 'script'],
]);
/** Kinds of device that a real board's `boot_targets` may name, and that are never found here. */
const ABSENT_CLASSES = ['usb', 'nvme', 'virtio', 'ide', 'spi', 'sf', 'qfw', 'ufs', 'blkmap'];

/**
 * Takes `mmc`, `mmc1`, `mmc1:2`, `pxe`, `dhcp`, or a bootdev's name or number. Any other label is `absent` if it is a
 * kind of device that this board lacks, and otherwise `unknown`.
 */
export function findTarget(firmware: Firmware, label: ByteString): Target | 'absent' | 'unknown' {
  const all = listBootdevs(firmware);
  const named = all.find((bootdev) => label === bootdevName(bootdev) || label === bootdev.seq.toString(16));
  if (named) return { bootdevs: [named] };
  const [, word = '', number, partition] = /^([a-z_]+)(\d+)?(?::(\d+))?$/.exec(label) ?? [];
  const method = NETWORK_LABELS.get(word);
  const disks = BLOCK_INTERFACES.find(({ name, bootAlias }) => word === name || word === bootAlias);
  const uclass = method || word === ETHERNET ? ETHERNET : disks?.name;
  if (uclass === undefined) return ABSENT_CLASSES.includes(word) ? 'absent' : 'unknown';
  const ofClass = all.filter((bootdev) => bootdev.uclass === uclass);
  const bootdevs = number === undefined ? ofClass : ofClass.filter((bootdev) => bootdev.number === Number(number));
  return { bootdevs, partition: partition === undefined ? undefined : Number(partition), method };
}

/** The node that configures standard boot, if the tree has one. */
export function bootstdNode(tree: DtNode): DtNode | undefined {
  return tree.children.find((node) => node.isCompatible('u-boot,boot-std') && node.enabled);
}
