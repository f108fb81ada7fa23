import type { Setup } from '../setup.ts';

export type EnvOptions = Record<never, never>;

export function applyEnv(_options: EnvOptions, _setup: Setup): void {}
