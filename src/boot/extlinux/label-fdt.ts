// The devicetree of a label: which file it is, and what is done to it once it is loaded.
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, SilentFailure, silentFailure } from '../../../lib/errors.ts';
import { KiB } from '../../../lib/numbers.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { addKaslrSeed } from '../fdt-fixups.ts';
import { applyOverlayAt, checkFdt, editFdt, resizeFdt } from '../working-fdt.ts';
import type { Label } from './config.ts';
import type { Retriever } from './files.ts';

/** How much the tree may grow by each overlay, as on a board. */
const OVERLAY_ROOM = 8 * KiB;
const SEED_ROOM = 512;

/** The board's tree among a distribution's: `fdtfile`, or else a name made of `soc` and `board`. */
export function fdtFileName({ env }: Firmware): ByteString {
  const parts = [env.get('soc'), env.get('board')].filter(Boolean);
  return env.get('fdtfile') ?? `${parts.join('-')}.dtb`;
}

/** Undefined if the label names no tree. */
export function fdtPathOf(firmware: Firmware, { fdt, fdtdir }: Label): ByteString | undefined {
  if (fdt !== undefined || fdtdir === undefined) return fdt;
  const folder = fdtdir.endsWith('/') ? fdtdir : `${fdtdir}/`;
  return folder + fdtFileName(firmware);
}

/** Gives the tree at `fdt_addr_r` the label's `kaslrseed` and overlays. */
export async function adjustFdt(firmware: Firmware, files: Retriever, label: Label): Promise<void> {
  const { env, ram, random } = firmware;
  const address = env.getHex('fdt_addr_r') ?? 0;
  if (label.kaslrseed) {
    // If that is no tree, the boot says so later.
    const failure = attempt(() => makeRoom(firmware, address, SEED_ROOM));
    if (!failure) addKaslrSeed(editFdt(ram, address), random);
  }
  if (label.fdtoverlays !== undefined) await applyOverlays(firmware, files, address, label.fdtoverlays);
}

function makeRoom({ ram }: Firmware, address: number, extra: number): void {
  checkFdt(ram, address);
  resizeFdt(ram, address, extra);
}

async function applyOverlays(firmware: Firmware, files: Retriever, base: number, paths: ByteString): Promise<void> {
  const { console, env, ram } = firmware;
  const address = env.getHex('fdtoverlay_addr_r');
  if (address === undefined) {
    console.println('Invalid fdtoverlay_addr_r for loading overlays');
    return;
  }
  for (const path of paths.split(' ').filter(Boolean)) {
    const size = await files.retrieve(path, address).catch(silentFailure);
    if (size instanceof SilentFailure) {
      console.println(`Failed loading overlay ${path}`);
      continue;
    }
    const skipping = `Failed to apply overlay ${path}, skipping`;
    const noRoom = attempt(() => makeRoom(firmware, base, OVERLAY_ROOM));
    if (noRoom) {
      console.println(skipping);
      continue;
    }
    const failure = attempt(() => applyOverlayAt(ram, base, address));
    if (failure) console.println(`${failure.message}\n${skipping}`);
  }
}
