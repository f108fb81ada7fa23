import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError, SilentFailure, silentFailure } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { isZImage } from '../bootm/linux-image.ts';
import { bootImage, bootRawKernel } from '../bootm/phases.ts';
import { callAs } from '../direct-call.ts';
import { formatAt } from '../image/reference.ts';
import { substituteVariables } from '../substitute.ts';
import type { Label } from './config.ts';
import { type Retriever, requiredVariable } from './files.ts';
import { adjustFdt, fdtPathOf } from './label-fdt.ts';

/** The bits of `ipappend`. */
const IPAPPEND = { addresses: 1, interface: 2 };

/** The ways to start a kernel, by the command that a build needs for each. */
const STARTERS = {
  bootm: bootImage,
  booti: (firmware, args) => bootRawKernel(firmware, 'Image', args),
  bootz: (firmware, args) => bootRawKernel(firmware, 'zImage', args),
} satisfies Record<string, (firmware: Firmware, args: readonly ByteString[]) => void>;

type Starter = keyof typeof STARTERS;

/** A label lacks one of its files, so the next label is tried. */
export class LabelSkipped extends BoardError {}

/** Loads a label's files and boots its kernel. It returns only if the boot fails, or if the label is a `localboot`. */
export async function bootLabel(firmware: Firmware, files: Retriever, label: Label): Promise<void> {
  const { env, ram } = firmware;
  if (label.localboot !== undefined) {
    if (label.localboot >= 0) await bootLocally(firmware, label);
    return;
  }
  const kernel = await loadLabelKernel(firmware, files, label);
  // A label names its kernel's file again to take the initrd or the tree from that FIT.
  const initrd = label.initrd === label.kernel ? kernel : await loadInitrd(firmware, files, label);
  setBootargs(firmware, label);
  const ownFdt = label.fdt === label.kernel ? kernel : await loadFdt(firmware, files, label);
  const isFit = formatAt(ram, parseHex(kernel)) === 'fit';
  const boardFdt = isFit ? undefined : env.get('fdtcontroladdr');
  const fdt = ownFdt ?? env.get('fdt_addr') ?? boardFdt;

  const args = [kernel];
  if (fdt !== undefined) args.push(initrd ?? '-', fdt);
  else if (initrd !== undefined) args.push(initrd);
  const starter = starterFor(firmware, parseHex(kernel));
  if (starter) await callAs(firmware, [starter, ...args], () => STARTERS[starter](firmware, args));
}

/** The best way that the build has. One with a single raw format takes any raw kernel for that. */
function starterFor({ ram, profile }: Firmware, address: number): Starter | undefined {
  const has = (starter: Starter): boolean => profile.commands.has(starter);
  if (formatAt(ram, address) && has('bootm')) return 'bootm';
  if (has('booti') && has('bootz')) return isZImage(ram, address) ? 'bootz' : 'booti';
  if (has('booti')) return 'booti';
  return has('bootz') ? 'bootz' : undefined;
}

function skipped(label: Label, what: string): LabelSkipped {
  return new LabelSkipped(`Skipping ${label.name} for failure retrieving ${what}`, 'ENOENT');
}

/** Returns the kernel as an argument of the boot command. */
async function loadLabelKernel({ env }: Firmware, files: Retriever, label: Label): Promise<ByteString> {
  if (label.kernel === undefined) throw new LabelSkipped(`No kernel given, skipping ${label.name}`);
  const [path = '', ...configurations] = label.kernel.split('#');
  const size = await files.retrieveTo(path, 'kernel_addr_r').catch(silentFailure);
  if (size instanceof SilentFailure) throw skipped(label, 'kernel');
  return [env.get('kernel_addr_r'), ...configurations].join('#');
}

/** The same for the initrd, if the label names one. */
async function loadInitrd({ env }: Firmware, files: Retriever, label: Label): Promise<ByteString | undefined> {
  if (label.initrd === undefined) return undefined;
  const size = await files.retrieveTo(label.initrd, 'ramdisk_addr_r').catch(silentFailure);
  if (size instanceof SilentFailure) throw skipped(label, 'initrd');
  return `${env.get('ramdisk_addr_r')}:${hex(size)}`;
}

/** The same for the tree. A label can do without one that it looked for in its `fdtdir`. */
async function loadFdt(firmware: Firmware, files: Retriever, label: Label): Promise<ByteString | undefined> {
  const { console, env } = firmware;
  const path = fdtPathOf(firmware, label);
  if (path === undefined || env.get('fdt_addr_r') === undefined) return undefined;
  const size = await files.retrieveTo(path, 'fdt_addr_r').catch(silentFailure);
  if (size instanceof SilentFailure) {
    if (label.fdt !== undefined) throw skipped(label, 'FDT');
    console.println(`Skipping fdtdir ${label.fdtdir} for failure retrieving dts`);
    return undefined;
  }
  await adjustFdt(firmware, files, label);
  return env.get('fdt_addr_r');
}

async function bootLocally(firmware: Firmware, { append }: Label): Promise<void> {
  const { env, shell } = firmware;
  const command = attempt(() => requiredVariable(firmware, 'localcmd'));
  if (command instanceof BoardError) return;
  if (append !== undefined) env.set('bootargs', substituteVariables(append, env));
  await shell.runScript(command, 'localcmd');
}

function setBootargs({ env, console }: Firmware, { append, ipappend = 0 }: Label): void {
  let text = append ?? '';
  if (ipappend & IPAPPEND.addresses) {
    const addresses = ['ipaddr', 'serverip', 'gatewayip', 'netmask'].map((name) => env.get(name) ?? '<NULL>');
    text += ` ip=${addresses.join(':')}`;
  }
  const ethaddr = env.get('ethaddr');
  if (ipappend & IPAPPEND.interface && ethaddr) text += ` BOOTIF=01-${ethaddr.toLowerCase().replaceAll(':', '-')}`;
  if (text === '') return;
  const bootargs = substituteVariables(text, env);
  env.set('bootargs', bootargs);
  console.println(`append: ${bootargs}`);
}
