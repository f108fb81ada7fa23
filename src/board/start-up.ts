import { applyPowerOnLevels } from '../../drivers/gpio/lines.ts';
import { SPI_FLASH } from '../../drivers/spi-nor/flash.ts';
import { arrayOf } from '../../drivers/spi-nor/index.ts';
import { attempt } from '../../lib/errors.ts';
import { formatSize } from '../../lib/numbers.ts';
import { placeControlFdt } from '../boot/control-fdt.ts';
import { showSplash } from '../boot/splash.ts';
import { loadEnvironment } from '../env/persistence.ts';
import { loadAndReport } from '../env/report.ts';
import { publishAssignedMacs } from '../net/interfaces.ts';
import type { Firmware } from '../shell/firmware.ts';

export interface StartOptions {
  /** Prints no banner. */
  readonly quiet?: boolean;
  /** Whether a state file will keep what has no file of its own. */
  readonly stateKept?: boolean;
}

/** What the firmware does between a reset and the boot delay. */
export async function startUp(
  firmware: Firmware,
  { quiet = false, stateKept = false }: StartOptions = {},
): Promise<void> {
  const { console, profile, tree, ram, env, storage } = firmware;
  if (quiet) {
    attempt(() => loadEnvironment(env));
  } else {
    console.println(`${profile.signOn}\n\nModel: ${tree.string('model') ?? 'unknown'}\nDRAM:  ${formatSize(ram.size)}`);
    const loss = whatIsLost(firmware, stateKept);
    if (loss) console.println(`Note:  ${loss}`);
    attempt(() => loadAndReport(env));
  }
  applyPowerOnLevels(firmware.devices);
  publishAssignedMacs(firmware);
  placeControlFdt(firmware);
  showSplash(firmware);
  storage.sync();
}

function whatIsLost({ devices, storage }: Firmware, stateKept: boolean): string | undefined {
  if (storage.snapshot) return 'this is a snapshot, so nothing will be kept';
  const [flash] = devices.list(SPI_FLASH);
  if (!flash || stateKept || arrayOf(flash).contents.spec.file !== undefined) return undefined;
  return 'the flash is held in memory, so nothing in it will be kept; --spi_sf gives it a file';
}
