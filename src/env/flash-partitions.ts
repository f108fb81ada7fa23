import type { DtNode } from '../../dts/node.ts';

/** The environment location for each kind of flash node. */
const FLASH_KINDS = [{ compatible: 'jedec,spi-nor', parent: 'sandbox,spi', location: 'SPIFlash' }];

export interface FlashPartition {
  readonly location: string;
  readonly flash: DtNode;
  /** The flash's own node when it has no partitions. */
  readonly node: DtNode;
  readonly offset: number;
  /** Undefined for a whole flash. */
  readonly size: number | undefined;
}

/** The partitions of the board's flash chips, in the order in which Linux numbers them as /dev/mtdN. */
export function flashPartitions(tree: DtNode): FlashPartition[] {
  return tree.descendants().flatMap((flash): FlashPartition[] => {
    if (!flash.has('compatible')) return [];
    const kind = FLASH_KINDS.find(
      ({ compatible, parent }) => flash.isCompatible(compatible) && flash.parent?.isCompatible(parent),
    );
    if (!kind || !flash.enabled) return [];
    const { location } = kind;
    const partitions = (flash.child('partitions') ?? flash).children.flatMap((node) => {
      const [range] = node.reg();
      return range ? [{ location, flash, node, offset: range.address, size: range.size }] : [];
    });
    return partitions.length ? partitions : [{ location, flash, node: flash, offset: 0, size: undefined }];
  });
}
