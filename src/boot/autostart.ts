import { SilentFailure } from '../../lib/errors.ts';
import { upperHex } from '../../lib/numbers.ts';
import { type Download, download } from '../net/netboot.ts';
import type { Firmware } from '../shell/firmware.ts';
import { callAs } from './direct-call.ts';

/** Loads a file from the network, and boots it if `autostart` says so. Returns its size. */
export async function downloadAndAutostart(firmware: Firmware, request: Download): Promise<number> {
  const { env, console, profile } = firmware;
  const length = await download(firmware, request);
  // What starts the image is the code of bootm, so a build without that command only loads it.
  if (length === 0 || !env.getBoolean('autostart') || !profile.commands.has('bootm')) return length;

  console.println(`Automatic boot of image at addr 0x${upperHex(request.address, 8)} ...`);
  const { bootImage } = await import('./bootm/phases.ts');
  const status = await callAs(firmware, ['bootm'], () => bootImage(firmware, []));
  if (status !== 0) throw new SilentFailure('the loaded image did not boot');
  return length;
}
