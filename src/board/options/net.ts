import type { Setup } from '../setup.ts';

export type NetOptions = Record<never, never>;

export function applyNet(_options: NetOptions, _setup: Setup): void {}
