import type { FlagGroup } from '../flag-group.ts';
import { boardFlags } from './board.ts';
import { bootFlags } from './boot.ts';
import { diskFlags } from './disks.ts';
import { envFlags } from './env.ts';
import { handoffFlags } from './handoff.ts';
import { runFlags } from './run.ts';
import { spiFlashFlags } from './spi-flash.ts';
import { memoryFlags, stateFlags } from './state.ts';
import { traceFlags } from './trace.ts';
import { uiFlags } from './ui.ts';

/** What the board is made of. Tools that start boards of their own take these too. */
export const BOARD_FLAGS: readonly FlagGroup[] = [boardFlags, spiFlashFlags, diskFlags, envFlags, bootFlags];

/** All the flags of a run. */
export const SESSION_FLAGS: readonly FlagGroup[] = [
  runFlags,
  ...BOARD_FLAGS,
  stateFlags,
  memoryFlags,
  handoffFlags,
  uiFlags,
  traceFlags,
];
