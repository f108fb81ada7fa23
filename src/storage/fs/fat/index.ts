// FAT12, FAT16 and FAT32 with long names, read and written as Microsoft's FAT specification has them. Start at
// filesystem.ts, which has the operations and the order of their writes. geometry.ts reads the boot sector, table.ts
// and clusters.ts keep the allocation table, and tree.ts, directory.ts and slots.ts lead from a path to its entry.
import type { Volume } from '../../block/volume.ts';
import type { FilesystemFormat } from '../filesystem.ts';
import { FatFilesystem } from './filesystem.ts';
import { type Geometry, readGeometry } from './geometry.ts';

export const fatFormat: FilesystemFormat = {
  type: 'fat',
  mount(volume, options) {
    const geometry = readGeometry(volume);
    return geometry && new FatFilesystem(volume, geometry, options);
  },
};

/** What `fatinfo` shows. Undefined when the volume is not FAT. */
export function describeFat(volume: Volume): Pick<Geometry, 'bits' | 'label'> | undefined {
  const geometry = readGeometry(volume);
  return geometry && { bits: geometry.bits, label: geometry.label };
}
