import type { Setup } from '../setup.ts';

export type GpioOptions = Record<never, never>;

export function applyGpio(_options: GpioOptions, _setup: Setup): void {}
