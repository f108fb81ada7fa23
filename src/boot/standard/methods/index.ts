import type { ByteString } from '../../../../lib/bytes.ts';
import { BoardError, expectedFailure, SilentFailure } from '../../../../lib/errors.ts';
import type { Firmware } from '../../../shell/firmware.ts';
import { errnoOf } from '../../failures.ts';
import { type Bootflow, bootflowName } from '../bootflow.ts';
import type { Bootmeth } from './bootmeth.ts';
import { efi } from './efi.ts';
import { extlinux } from './extlinux.ts';
import { pxe } from './pxe.ts';
import { script } from './script.ts';

const BOOTMETHS: readonly Bootmeth[] = [extlinux, script, efi, pxe];

/** Methods that a real board's `bootmeths` may name, and that find nothing here. */
const ABSENT_METHODS = ['efi_mgr', 'android', 'cros', 'qfw', 'rauc', 'sandbox', 'vbe_simple'];

/** The methods that the build has, in their default order. */
export function allMethods({ profile }: Firmware): Bootmeth[] {
  return BOOTMETHS.filter(({ needsCommand }) => needsCommand === undefined || profile.commands.has(needsCommand));
}

/** The methods that `names`, a list like `bootmeths`, chooses. Without names it is all of them. */
export function orderedMethods(firmware: Firmware, names: ByteString | undefined): Bootmeth[] {
  const all = allMethods(firmware);
  const words = names?.split(' ').filter(Boolean) ?? [];
  if (words.length === 0) return all;
  return [...new Set(words)].flatMap((word) => {
    const method = all.find(({ name }) => name === word);
    if (!method && !ABSENT_METHODS.includes(word)) throw new BoardError(`Unknown bootmeth '${word}'`, 'ENODEV');
    return method ?? [];
  });
}

/** Boots it, and says why if it comes back. */
export async function bootBootflow(firmware: Firmware, bootflow: Bootflow): Promise<void> {
  const { console } = firmware;
  console.println(`** Booting bootflow '${bootflowName(bootflow)}' with ${bootflow.method}`);
  const method = BOOTMETHS.find(({ name }) => name === bootflow.method);
  if (bootflow.state !== 'ready' || !method) {
    console.println(`Bootflow not loaded (state '${bootflow.state}')`);
    return;
  }
  try {
    const status = await method.boot(firmware, bootflow);
    // A boot that comes back has failed, even if nothing went wrong on the way.
    console.println(`Boot failed (err=${status === 0 ? errnoOf('EFAULT') : status})`);
  } catch (thrown) {
    const failure = expectedFailure(thrown);
    if (!(failure instanceof SilentFailure)) console.println(failure.message);
    console.println(`Boot failed (err=${failure.errno})`);
  }
}
