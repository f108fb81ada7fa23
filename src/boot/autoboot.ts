// Booting: from `bootcmd` to the moment at which a kernel would start. This file is where a board's boot begins.
// standard/ finds something to boot, extlinux/ reads a menu of kernels, and script-image.ts runs a boot script.
// bootm/phases.ts takes an image through to handoff/, where every boot ends. image/ and fit/ are the image formats.
// A FIT follows the Flat Image Tree specification; the rest has no specification but U-Boot's manual and behaviour.
import { BUTTON, labelOf } from '../../drivers/gpio/lines.ts';
import type { ByteString } from '../../lib/bytes.ts';
import { attempt } from '../../lib/errors.ts';
import { NOTICE } from '../../lib/events.ts';
import { parseSigned } from '../../lib/parse-number.ts';
import type { Console } from '../console/console.ts';
import type { Firmware } from '../shell/firmware.ts';
import { countBoot } from './bootcount.ts';

const DEFAULT_DELAY = '2';
const SECOND_MICROS = 1e6;
/** The values of `bootdelay` that are no delay. */
const NEVER = -1;
const WITHOUT_ASKING = -2;

/** Runs `preboot`, and then `button_cmd_N` for the first `button_cmd_N_name` that is held. */
export async function runPreboot(firmware: Firmware): Promise<void> {
  const { env, shell, console } = firmware;
  const preboot = env.get('preboot');
  if (preboot !== undefined) await shell.runScript(preboot, 'preboot');
  for (let number = 0; ; number++) {
    const variable = `button_cmd_${number}`;
    const label = env.get(`${variable}_name`);
    const command = env.get(variable);
    if (label === undefined || command === undefined) return;
    if (!isHeld(firmware, label)) continue;
    console.println(`BTN '${label}'> ${command}`);
    await shell.runScript(command, variable);
    return;
  }
}

function isHeld({ devices }: Firmware, label: ByteString): boolean {
  return devices.list(BUTTON).some((button) => labelOf(button) === label && attempt(() => button.use().on) === true);
}

/** Counts the boot, counts `bootdelay` down and runs `bootcmd` or `altbootcmd`, unless a key stops it. */
export async function autoboot(firmware: Firmware): Promise<void> {
  const { env, console, shell } = firmware;
  const variable = await countBoot(firmware);
  const command = env.get(variable);
  const delay = parseSigned(env.get('bootdelay') ?? DEFAULT_DELAY);
  if (command === undefined || delay === NEVER) return;
  if (delay > WITHOUT_ASKING) {
    const stopped = await countDown(console, delay);
    if (stopped) return;
  }
  await shell.runScript(command, variable);
}

/** The boot as `-b` asks for it: with no delay, and by standard boot if there is no `bootcmd`. */
export async function runBoot(firmware: Firmware): Promise<number> {
  const { env, shell, events } = firmware;
  const variable = await countBoot(firmware);
  const command = env.get(variable);
  if (command !== undefined) return shell.runScript(command, variable);
  if (variable === 'altbootcmd') return 1;
  // By name, since this is the text of U-Boot's default bootcmd.
  await shell.runCommand(['bootflow', 'scan', '-lb']);
  events.emit(NOTICE, 'there is no bootcmd, and standard boot started no kernel; --warn may say why');
  return 1;
}

/** True if a key was pressed. */
async function countDown(console: Console, seconds: number): Promise<boolean> {
  console.print(`Hit any key to stop autoboot: ${seconds}`);
  let stopped = await console.waitForInput(0);
  for (let left = seconds; left > 0 && !stopped; left--) {
    stopped = await console.waitForInput(SECOND_MICROS);
    console.print(`\rHit any key to stop autoboot: ${stopped ? 0 : left - 1}\x1b[K`);
  }
  console.println();
  // A key is used up, as on a board, but the first letter of a piped command is not.
  if (stopped && console.port.interactive) console.pollByte();
  return stopped;
}
