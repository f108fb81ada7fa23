import type { FlagGroup } from '../flag-group.ts';
import { BOARD_FLAGS } from './board.ts';
import { handoffFlags } from './handoff.ts';
import { lcdFlags, soundFlags } from './media.ts';
import { netFlags } from './net.ts';
import { runFlags } from './run.ts';
import { serialFlags } from './serial.ts';
import { memoryFlags, stateFlags } from './state.ts';
import { traceFlags } from './trace.ts';
import { uiFlags } from './ui.ts';

/** All the flags of a run. */
export const SESSION_FLAGS: readonly FlagGroup[] = [
  runFlags,
  ...BOARD_FLAGS,
  netFlags,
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
