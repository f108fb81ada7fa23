import { type FlagValues, integerFlag, switchFlag, valueFlag } from '../../board/options/flag.ts';

export const POWERCUT_FLAGS = {
  command: valueFlag('Cut the power while these commands run', 'c'),
  script: valueFlag('Or while this script runs: plain text or a script image'),
  check: valueFlag('Commands that must succeed when the power returns'),
  'check-boot': switchFlag('Require instead that the board reaches a kernel'),
  reorder: switchFlag("Also lose some of a disk's writes since its last flush"),
  cut: integerFlag('cut', 'Try only the cut with this number, and show what the board prints'),
  save: valueFlag('With --cut, write the damaged images into this folder'),
  json: switchFlag('Print only an object with cuts and failures'),
  shard: valueFlag('Try only part i of n of the cuts, given as i/n'),
  jobs: integerFlag('jobs', 'Use at most this many threads (one for each core)'),
  'max-steps': integerFlag('max-steps', 'Take a run for endless after this many steps (1000000)'),
} as const;

export type PowercutValues = FlagValues<typeof POWERCUT_FLAGS>;
