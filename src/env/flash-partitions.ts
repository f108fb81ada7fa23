import { NAND_CONTROLLER_COMPATIBLE } from '../../drivers/nand/index.ts';
import { CFI_COMPATIBLE } from '../../drivers/parallel-nor/index.ts';
import { SPI_NOR_COMPATIBLE } from '../../drivers/spi-nor/index.ts';
import type { DtNode } from '../../dts/node.ts';
import { fixedPartitions } from '../storage/mtd/table.ts';

export interface FlashPartition {
  readonly location: string;
  readonly flash: DtNode;
  /** The flash's own node when it has no partitions. */
  readonly node: DtNode;
  readonly offset: number;
  /** Undefined for a whole flash. */
  readonly size: number | undefined;
}

/** The environment location for a node, if it is a flash chip that has a driver here. */
export function flashLocationOf(node: DtNode): string | undefined {
  const { parent } = node;
  if (!parent?.enabled || !node.enabled) return undefined;
  if (parent.isCompatible(NAND_CONTROLLER_COMPATIBLE)) return 'NAND';
  if (node.isCompatible(SPI_NOR_COMPATIBLE) && parent.isCompatible('sandbox,spi')) return 'SPIFlash';
  const isMemoryMapped = !parent.parent || parent.isCompatible('simple-bus');
  return node.isCompatible(CFI_COMPATIBLE) && isMemoryMapped ? 'Flash' : undefined;
}

/** The partitions that the tree gives the board's flash chips, in its own order. */
export function flashPartitions(tree: DtNode): FlashPartition[] {
  return tree.descendants().flatMap((flash): FlashPartition[] => {
    const location = flashLocationOf(flash);
    if (!location) return [];
    const partitions = fixedPartitions(flash);
    if (partitions.length === 0) return [{ location, flash, node: flash, offset: 0, size: undefined }];
    return partitions.map(({ node, offset, size }) => ({ location, flash, node, offset, size }));
  });
}
