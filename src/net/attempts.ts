import { scanNumber } from '../../lib/parse-number.ts';
import type { Firmware } from '../shell/firmware.ts';
import { isStationMac } from './address.ts';
import { type Interface, macOf, publishMac, rotateInterface, selectInterface } from './interfaces.ts';
import { GaveUp, giveUp, SECOND, Stack } from './stack.ts';

const PAUSE_BETWEEN_ROUNDS = 10 * SECOND;

/**
 * Runs `work` on the current Ethernet device, and again on the next one as often as `netretry` allows.
 * It fails with the `GaveUp` of the last attempt.
 */
export async function onNetwork<T>(firmware: Firmware, work: (stack: Stack) => Promise<T>): Promise<T> {
  const first = selectInterface(firmware);
  if (!first) giveUp(firmware, 'final', 'No ethernet found.');
  let device = first;
  for (let retries = 0; ; retries++) {
    try {
      return await runOn(firmware, device, work);
    } catch (thrown) {
      const mayRetry = thrown instanceof GaveUp && thrown.kind === 'restart' && retries < allowedRetries(firmware);
      if (!mayRetry) throw thrown;
    }
    device = rotateInterface(firmware, device);
    if (device === first) await pauseBetweenRounds(firmware);
  }
}

async function pauseBetweenRounds(firmware: Firmware): Promise<void> {
  const undisturbed = await firmware.console.sleep(PAUSE_BETWEEN_ROUNDS);
  if (!undisturbed) giveUp(firmware, 'final', '\nAbort');
}

async function runOn<T>(firmware: Firmware, device: Interface, work: (stack: Stack) => Promise<T>): Promise<T> {
  const mac = macOf(firmware, device);
  if (!isStationMac(mac)) giveUp(firmware, 'final', `\nError: ${device.name} No valid MAC address found.`);
  publishMac(firmware, device, mac);
  // Other programs may look at the images while the board waits.
  firmware.storage.sync();
  const link = await device.use().start();
  try {
    return await work(new Stack(firmware, link, device.name, mac));
  } finally {
    await link.close();
  }
}

function allowedRetries({ env }: Firmware): number {
  const setting = env.get('netretry') ?? 'no';
  if (setting === 'yes') return Number.POSITIVE_INFINITY;
  return setting === 'once' ? 1 : Number(scanNumber(setting, 0).value);
}
