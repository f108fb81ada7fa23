import { MMC } from '../../../drivers/block/mmc.ts';
import { SATA } from '../../../drivers/block/plain-disk.ts';
import { ETHERNET as ETHERNET_CLASS } from '../../../drivers/eth/index.ts';
import type { DtNode } from '../../../dts/node.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { hostDisks } from '../../storage/block/host-disks.ts';

/** A device that may hold something to boot. */
export interface Bootdev {
  readonly seq: number;
  /** Of the device itself; the bootdev's name has `.bootdev` after it. */
  readonly media: ByteString;
  /** As commands take it: `mmc`, `sata`, `host`; or `ethernet`. */
  readonly uclass: string;
  readonly number: number;
}

export const ETHERNET = ETHERNET_CLASS.name;

export function bootdevName({ media }: Bootdev): ByteString {
  return `${media}.bootdev`;
}

/** In the order in which they are scanned by default. */
export function listBootdevs(firmware: Firmware): Bootdev[] {
  const { devices } = firmware;
  return [
    ...devices.list(MMC).map(({ name, seq }) => ({ media: name, uclass: 'mmc', number: seq })),
    ...devices.list(SATA).map(({ name, seq }) => ({ media: name, uclass: 'sata', number: seq })),
    ...hostDisks(firmware).map(({ label, number }) => ({ media: `host-${label}`, uclass: 'host', number })),
    ...devices.list(ETHERNET_CLASS).map(({ name, seq }) => ({ media: name, uclass: ETHERNET, number: seq })),
  ].map((bootdev, seq) => ({ ...bootdev, seq }));
}

/** What a word of `boot_targets` stands for. */
export interface Target {
  readonly bootdevs: readonly Bootdev[];
  /** The one partition to look at, whether it is bootable or not. */
  readonly partition?: number | undefined;
  /** The one method to use, for the labels `pxe` and `dhcp`. */
  readonly method?: string | undefined;
}

const NETWORK_LABELS: Readonly<Record<string, string>> = { pxe: 'pxe', dhcp: 'script' };
/** Kinds of device that a real board's `boot_targets` may name, and that are never found here. */
const ABSENT_CLASSES = ['usb', 'nvme', 'virtio', 'ide', 'spi', 'sf', 'qfw', 'ufs', 'blkmap'];

/** Takes `mmc`, `mmc1`, `mmc1:2`, `pxe`, `dhcp`, or a bootdev's name or number. */
export function findTarget(firmware: Firmware, label: ByteString): Target | 'absent' | 'unknown' {
  const all = listBootdevs(firmware);
  const named = all.find((bootdev) => label === bootdevName(bootdev) || label === bootdev.seq.toString(16));
  if (named) return { bootdevs: [named] };
  const [, word = '', number, partition] = /^([a-z_]+)(\d+)?(?::(\d+))?$/.exec(label) ?? [];
  const method = Object.hasOwn(NETWORK_LABELS, word) ? NETWORK_LABELS[word] : undefined;
  const uclass = method ? ETHERNET : word === 'scsi' ? 'sata' : word;
  if (!['mmc', 'sata', 'host', ETHERNET].includes(uclass)) return ABSENT_CLASSES.includes(word) ? 'absent' : 'unknown';
  const bootdevs = all.filter(
    (bootdev) => bootdev.uclass === uclass && bootdev.number === Number(number ?? bootdev.number),
  );
  return { bootdevs, partition: partition === undefined ? undefined : Number(partition), method };
}

/** The node that configures standard boot, if the tree has one. */
export function bootstdNode(tree: DtNode): DtNode | undefined {
  return tree.children.find((node) => node.isCompatible('u-boot,boot-std') && node.enabled);
}
