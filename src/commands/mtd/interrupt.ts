import { BoardError } from '../../../lib/errors.ts';
import type { Firmware } from '../../shell/firmware.ts';

/** For between the blocks of a long transfer: fails if Ctrl-C was pressed. */
export async function heedInterrupt({ console }: Firmware): Promise<void> {
  await console.breathe();
  if (console.interrupted) throw new BoardError('Abort');
}
