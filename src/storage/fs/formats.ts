import { ext4Format } from './ext4/index.ts';
import { fatFormat } from './fat/index.ts';
import type { FilesystemFormat } from './filesystem.ts';
import { squashfsFormat } from './squashfs/index.ts';

/** In the order in which they are tried. */
export const FORMATS: readonly FilesystemFormat[] = [fatFormat, ext4Format, squashfsFormat];
