import { formatSize } from '../../lib/numbers.ts';
import { SIGN_ON } from '../../lib/version.ts';
import type { Firmware } from '../shell/command.ts';

/** What the firmware does between a reset and the boot delay. */
export async function startUp(firmware: Firmware, { quiet = false } = {}): Promise<void> {
  const { console, tree, ram, env } = firmware;
  if (!quiet)
    console.print(`${SIGN_ON}\n\nModel: ${tree.string('model') ?? 'unknown'}\nDRAM:  ${formatSize(ram.size)}\n`);
  for (const [name, value] of env.defaults) env.set(name, value);
}
