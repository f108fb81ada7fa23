import { sh } from '../support/shell.ts';
import { IMAGE_TARGETS } from './images.ts';
import { PACKET_TARGETS } from './packets.ts';
import { STORAGE_TARGETS } from './storage.ts';
import { TEXT_TARGETS } from './texts.ts';

/** `make` is a script that uses `tools` to write valid `samples`. `run` feeds one input in, and says if it was taken. */
export const TARGETS = { ...TEXT_TARGETS, ...STORAGE_TARGETS, ...IMAGE_TARGETS, ...PACKET_TARGETS };

export async function samplesOf({ make = '', samples }, folder) {
  sh(folder, make);
  return samples(folder);
}
