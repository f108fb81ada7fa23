import type { EnvLocation } from '../location.ts';
import { spiFlashLocation } from './spi-flash.ts';

export const LOCATIONS: readonly EnvLocation[] = [spiFlashLocation];
