import type { Setup } from '../setup.ts';

export type DisksOptions = Record<never, never>;

export function applyDisks(_options: DisksOptions, _setup: Setup): void {}
