import type { EnvLocation } from '../location.ts';

export const rawFlashLocations: readonly EnvLocation[] = [];
