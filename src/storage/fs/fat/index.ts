import type { Volume } from '../../block/volume.ts';
import type { FilesystemFormat } from '../filesystem.ts';
import { FatFilesystem } from './filesystem.ts';
import { type Layout, readLayout } from './layout.ts';

export const fatFormat: FilesystemFormat = {
  type: 'fat',
  mount(volume, options) {
    const layout = readLayout(volume);
    return layout && new FatFilesystem(volume, layout, options);
  },
};

/** What `fatinfo` shows. Undefined when the volume is not FAT. */
export function describeFat(volume: Volume): Pick<Layout, 'bits' | 'label'> | undefined {
  const layout = readLayout(volume);
  return layout && { bits: layout.bits, label: layout.label };
}
