import type { Setup } from '../setup.ts';

export type BootOptions = Record<never, never>;

export function applyBoot(_options: BootOptions, _setup: Setup): void {}
