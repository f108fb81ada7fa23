import type { Setup } from '../setup.ts';

export type RawFlashOptions = Record<never, never>;

export function applyRawFlash(_options: RawFlashOptions, _setup: Setup): void {}
