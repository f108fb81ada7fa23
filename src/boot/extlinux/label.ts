import type { ByteString } from '../../../lib/bytes.ts';
import { attempt } from '../../../lib/errors.ts';
import { hex, KiB } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { isZImage } from '../bootm/linux-image.ts';
import { addKaslrSeed } from '../fdt-fixups.ts';
import { formatAt } from '../image/reference.ts';
import { substituteVariables } from '../substitute.ts';
import { applyOverlayInRam, checkFdt, editFdt, resizeFdt } from '../working-fdt.ts';
import type { Label } from './config.ts';
import { type Retriever, requiredVariable } from './files.ts';

/** How much the tree may grow by each overlay, as on a board. */
const OVERLAY_ROOM = 8 * KiB;
const SEED_ROOM = 512;
const IPAPPEND = { addresses: 1, interface: 2 };

/** Loads a label's files and boots its kernel. It returns only if that fails, or if the label is a `localboot`. */
export async function bootLabel(firmware: Firmware, files: Retriever, label: Label): Promise<void> {
  const { console, env, ram, shell } = firmware;
  const skip = (what: string): void => console.println(`Skipping ${label.name} for failure retrieving ${what}`);
  if (label.localboot !== undefined) return label.localboot < 0 ? undefined : bootLocally(firmware, label);
  if (label.kernel === undefined) return console.println(`No kernel given, skipping ${label.name}`);

  const [path = '', ...configurations] = label.kernel.split('#');
  if ((await files.retrieveTo(path, 'kernel_addr_r')) === undefined) return skip('kernel');
  const kernel = [env.get('kernel_addr_r'), ...configurations].join('#');

  let initrd = label.initrd === label.kernel ? kernel : undefined;
  if (label.initrd !== undefined && initrd === undefined) {
    const size = await files.retrieveTo(label.initrd, 'ramdisk_addr_r');
    if (size === undefined) return skip('initrd');
    initrd = `${env.get('ramdisk_addr_r')}:${hex(size)}`;
  }
  setBootargs(firmware, label);

  let fdt = label.fdt === label.kernel ? kernel : undefined;
  if (fdt === undefined && env.get('fdt_addr_r') !== undefined) {
    if (await loadFdt(firmware, files, label)) fdt = env.get('fdt_addr_r');
    else if (label.fdt !== undefined) return skip('FDT');
  }
  const format = formatAt(ram, parseHex(kernel));
  fdt ??= env.get('fdt_addr') ?? (format === 'fit' ? undefined : env.get('fdtcontroladdr'));

  const command = format ? 'bootm' : isZImage(ram, parseHex(kernel)) ? 'bootz' : 'booti';
  const others = fdt === undefined ? (initrd === undefined ? [] : [initrd]) : [initrd ?? '-', fdt];
  await shell.runCommand([command, kernel, ...others]);
}

async function bootLocally(firmware: Firmware, { append }: Label): Promise<void> {
  const { env, shell } = firmware;
  const command = requiredVariable(firmware, 'localcmd');
  if (command === undefined) return;
  if (append !== undefined) env.set('bootargs', substituteVariables(append, env));
  await shell.runScript(command, 'localcmd');
}

function setBootargs({ env, console }: Firmware, { append, ipappend = 0 }: Label): void {
  let text = append ?? '';
  if (ipappend & IPAPPEND.addresses) {
    text += ` ip=${['ipaddr', 'serverip', 'gatewayip', 'netmask'].map((name) => env.get(name) ?? '<NULL>').join(':')}`;
  }
  const ethaddr = env.get('ethaddr');
  if (ipappend & IPAPPEND.interface && ethaddr) text += ` BOOTIF=01-${ethaddr.toLowerCase().replaceAll(':', '-')}`;
  if (text === '') return;
  const bootargs = substituteVariables(text, env);
  env.set('bootargs', bootargs);
  console.println(`append: ${bootargs}`);
}

/** False if the label names no tree, or it cannot be had. */
async function loadFdt(firmware: Firmware, files: Retriever, label: Label): Promise<boolean> {
  const { console, env, ram, random } = firmware;
  const { fdtdir, fdtoverlays } = label;
  const path = label.fdt ?? (fdtdir && `${fdtdir}${fdtdir.endsWith('/') ? '' : '/'}${fdtFileName(firmware)}`);
  if (path === undefined) return false;
  if ((await files.retrieveTo(path, 'fdt_addr_r')) === undefined) {
    if (label.fdt === undefined) console.println(`Skipping fdtdir ${fdtdir} for failure retrieving dts`);
    return false;
  }
  const address = env.getHex('fdt_addr_r') ?? 0;
  if (label.kaslrseed && makeRoom(firmware, address, SEED_ROOM)) addKaslrSeed(editFdt(ram, address), random);
  if (fdtoverlays !== undefined) await applyOverlays(firmware, files, address, fdtoverlays);
  return true;
}

/** The board's tree among a distribution's: `fdtfile`, or else a name made of `soc` and `board`. */
export function fdtFileName({ env }: Firmware): ByteString {
  return env.get('fdtfile') ?? `${[env.get('soc'), env.get('board')].filter(Boolean).join('-')}.dtb`;
}

/** False if there is no tree at `address`, which the boot command will report. */
function makeRoom({ ram }: Firmware, address: number, extra: number): boolean {
  return typeof attempt(() => checkFdt(ram, address) && resizeFdt(ram, address, extra)) === 'number';
}

async function applyOverlays(firmware: Firmware, files: Retriever, base: number, paths: ByteString): Promise<void> {
  const { console, env } = firmware;
  const address = env.getHex('fdtoverlay_addr_r');
  if (address === undefined) return console.println('Invalid fdtoverlay_addr_r for loading overlays');
  for (const path of paths.split(' ').filter(Boolean)) {
    if ((await files.retrieve(path, address)) === undefined) {
      console.println(`Failed loading overlay ${path}`);
    } else if (!makeRoom(firmware, base, OVERLAY_ROOM) || !applyOverlayInRam(firmware, base, address)) {
      console.println(`Failed to apply overlay ${path}, skipping`);
    }
  }
}
