import { scanNumber } from '../../lib/parse-number.ts';
import type { Firmware } from '../shell/firmware.ts';
import { isStationMac } from './address.ts';
import { type Interface, macOf, publishMac, rotateInterface, selectInterface } from './interfaces.ts';
import { GaveUp, SECOND, Stack } from './stack.ts';

const PAUSE_BETWEEN_ROUNDS = 10 * SECOND;

/**
 * Runs `work` on the current Ethernet device, and again on the next one as often as `netretry` allows.
 * Undefined if it failed; the cause has then been printed.
 */
export async function onNetwork<T>(firmware: Firmware, work: (stack: Stack) => Promise<T>): Promise<T | undefined> {
  const { console } = firmware;
  const first = selectInterface(firmware);
  if (!first) {
    console.println('No ethernet found.');
    return undefined;
  }
  for (let device = first, retries = 0; ; retries++) {
    const outcome = await attemptOn(firmware, device, work);
    if (!(outcome instanceof GaveUp)) return outcome;
    if (outcome.kind === 'final' || retries >= allowedRetries(firmware)) return undefined;
    device = rotateInterface(firmware, device);
    if (device === first && !(await console.sleep(PAUSE_BETWEEN_ROUNDS))) {
      console.println('\nAbort');
      return undefined;
    }
  }
}

async function attemptOn<T>(firmware: Firmware, device: Interface, work: (stack: Stack) => Promise<T>) {
  const mac = macOf(firmware, device);
  if (!isStationMac(mac)) {
    firmware.console.println(`\nError: ${device.name} No valid MAC address found.`);
    return new GaveUp('final');
  }
  publishMac(firmware, device, mac);
  // Other programs may look at the images while the board waits.
  firmware.storage.sync();
  const link = await device.use().start();
  try {
    return await work(new Stack(firmware, link, device.name, mac));
  } catch (thrown) {
    if (thrown instanceof GaveUp) return thrown;
    throw thrown;
  } finally {
    await link.close();
  }
}

function allowedRetries({ env }: Firmware): number {
  const setting = env.get('netretry') ?? 'no';
  if (setting === 'yes') return Number.POSITIVE_INFINITY;
  return setting === 'once' ? 1 : Number(scanNumber(setting, 0).value);
}
