import type { FlagGroup } from '../flag-group.ts';
import { boardFlags } from './board.ts';
import { bootFlags } from './boot.ts';
import { diskFlags } from './disks.ts';
import { envFlags } from './env.ts';
import { gpioFlags } from './gpio.ts';
import { handoffFlags } from './handoff.ts';
import { lcdFlags, soundFlags } from './media.ts';
import { netFlags, pcapFlags } from './net.ts';
import { rawFlashFlags } from './raw-flash.ts';
import { runFlags } from './run.ts';
import { serialFlags } from './serial.ts';
import { spiFlashFlags } from './spi-flash.ts';
import { memoryFlags, stateFlags } from './state.ts';
import { traceFlags } from './trace.ts';
import { uiFlags } from './ui.ts';

/** What the board is made of. Tools that start boards of their own take these too. */
export const BOARD_FLAGS: readonly FlagGroup[] = [
  boardFlags,
  gpioFlags,
  spiFlashFlags,
  rawFlashFlags,
  diskFlags,
  envFlags,
  bootFlags,
  netFlags,
];

/** All the flags of a run. */
export const SESSION_FLAGS: readonly FlagGroup[] = [
  runFlags,
  ...BOARD_FLAGS,
  pcapFlags,
  stateFlags,
  memoryFlags,
  handoffFlags,
  uiFlags,
  traceFlags,
  lcdFlags,
  soundFlags,
  // It waits for the first client, so the errors of all other flags come before it.
  serialFlags,
];
