import type { EnvLocation } from '../location.ts';
import { eepromLocation, nvramLocation } from './byte-memories.ts';
import { ext4Location, fatLocation } from './files.ts';
import { hostFileLocation } from './host-file.ts';
import { rawBlockLocations } from './raw-blocks.ts';
import { rawFlashLocations } from './raw-flash.ts';
import { spiFlashLocation } from './spi-flash.ts';

export const LOCATIONS: readonly EnvLocation[] = [
  spiFlashLocation,
  ...rawBlockLocations,
  fatLocation,
  ext4Location,
  eepromLocation,
  nvramLocation,
  hostFileLocation,
  ...rawFlashLocations,
];
