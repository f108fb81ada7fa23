import { applyExtensions, type ExtensionsOptions } from '../../api/extensions.ts';
import type { Setup } from '../setup.ts';
import { applyBoot, type BootOptions } from './boot.ts';
import { applyDisks, type DisksOptions } from './disks.ts';
import { applyEnv, type EnvOptions } from './env.ts';
import { applyGpio, type GpioOptions } from './gpio.ts';
import { applyLcd, type LcdOptions } from './lcd.ts';
import { applyNet, type NetOptions } from './net.ts';
import { applyRawFlash, type RawFlashOptions } from './raw-flash.ts';
import { applySpiFlash, type SpiFlashOptions } from './spi-flash.ts';
import { applyTree, type TreeOptions } from './tree.ts';

/** What a board is made of. Each option mirrors a flag of the `sandbox` command. */
export interface BoardOptions
  extends TreeOptions,
    SpiFlashOptions,
    RawFlashOptions,
    DisksOptions,
    GpioOptions,
    LcdOptions,
    NetOptions,
    EnvOptions,
    BootOptions,
    ExtensionsOptions {
  /** Keeps every write in memory, so that no host file changes. */
  readonly snapshot?: boolean | undefined;
  /**
   * The host files that scripts, and file names in the tree, can reach: those below one folder, all (`true`), or
   * none, which is the library's default. Files that other options name are always reached.
   */
  readonly hostfs?: string | boolean | undefined;
  /** Seeds everything random on the board. */
  readonly seed?: number | undefined;
}

/** In order: the tree first, and the devices before what refers to them. */
const STEPS = [
  applyTree,
  applySpiFlash,
  applyRawFlash,
  applyDisks,
  applyGpio,
  applyLcd,
  applyNet,
  applyEnv,
  applyBoot,
  applyExtensions,
];

export function applyOptions(options: BoardOptions, setup: Setup): void {
  for (const step of STEPS) step(options, setup);
}
