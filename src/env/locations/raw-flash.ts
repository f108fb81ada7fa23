import type { EnvLocation } from '../location.ts';
import { nandLocation, oneNandLocation } from './nand.ts';
import { flashLocation } from './parallel-nor.ts';
import { remoteLocation } from './remote.ts';
import { ubiLocation } from './ubi.ts';

export const rawFlashLocations: readonly EnvLocation[] = [
  nandLocation,
  oneNandLocation,
  ubiLocation,
  flashLocation,
  remoteLocation,
];
