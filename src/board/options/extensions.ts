import type { Setup } from '../setup.ts';

export type ExtensionsOptions = Record<never, never>;

export function applyExtensions(_options: ExtensionsOptions, _setup: Setup): void {}
