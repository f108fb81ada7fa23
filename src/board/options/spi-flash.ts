import type { Setup } from '../setup.ts';

export type SpiFlashOptions = Record<never, never>;

export function applySpiFlash(_options: SpiFlashOptions, _setup: Setup): void {}
