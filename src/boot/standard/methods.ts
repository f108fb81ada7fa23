import { type ByteString, cString } from '../../../lib/bytes.ts';
import { attempt, BoardError, ERRNO, expectedFailure } from '../../../lib/errors.ts';
import { MiB } from '../../../lib/numbers.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { loadFile, type Mount, readFile } from '../../storage/fs/mount.ts';
import { bootEfi } from '../efi.ts';
import { filesystemSource } from '../extlinux/files.ts';
import { fdtFileName } from '../extlinux/label.ts';
import { bootConfig } from '../extlinux/menu.ts';
import { runScriptImage } from '../script-image.ts';
import { bootstdNode, ETHERNET } from './bootdevs.ts';
import { type Bootflow, bootflowName, type Finding, mountBootflow, STANDARD_BOOT } from './bootflow.ts';

export interface Bootmeth {
  readonly name: string;
  readonly description: string;
  findOnDisk?(firmware: Firmware, mount: Mount): Finding;
  findOnNetwork?(firmware: Firmware): Promise<Finding>;
  /** Returns only if no kernel started: with 0 if nothing went wrong before that, or else with an error's number. */
  boot(firmware: Firmware, bootflow: Bootflow): Promise<number>;
}

const LARGEST_FILE = 16 * MiB;
const SCRIPT_NAMES = ['boot.scr.uimg', 'boot.scr'];
const EFI_LOADERS = ['AA64', 'ARM', 'RISCV64', 'RISCV32', 'X64', 'IA32', 'SBOX'].map(
  (arch) => `/EFI/BOOT/BOOT${arch}.EFI`,
);
const EFI_FDT_FOLDERS = ['/dtb/', '/', '/dtb/current/', '/dtbs/'];
const NOT_ON_NETWORK: Finding = { state: 'base', error: -ERRNO.ENOENT };

function prefixes({ tree }: Firmware): ByteString[] {
  const listed = bootstdNode(tree)?.strings('filename-prefixes');
  return listed?.length ? listed : ['/', '/boot/'];
}

function firstFile({ filesystem }: Mount, paths: readonly ByteString[]): Finding & { filename: ByteString } {
  for (const filename of paths) {
    const info = attempt(() => filesystem.stat(filename));
    if (!(info instanceof BoardError) && info?.kind === 'file') return { state: 'ready', filename, size: info.size };
  }
  return { state: 'fs', error: -ERRNO.ENOENT, filename: paths.at(-1) ?? '' };
}

/** Adds the name of the system, which `nameIn` finds in the file. A file that cannot be read is not ready. */
function identified(mount: Mount, found: Finding, nameIn: (file: Buffer) => ByteString | undefined): Finding {
  if (found.state !== 'ready') return found;
  const file = attempt(() => readFile(mount, found.filename ?? '', LARGEST_FILE));
  return file instanceof BoardError ? { ...found, state: 'file', error: file.errno } : { ...found, os: nameIn(file) };
}

/** Loads the bootflow's file to the address in `variable`. */
function loadOwnFile(firmware: Firmware, bootflow: Bootflow, variable: string) {
  const mount = mountBootflow(firmware, bootflow);
  if (!mount) throw new BoardError('The filesystem has gone since it was scanned', 'ENODEV');
  const address = firmware.env.getHex(variable) ?? firmware.env.loadAddress;
  return { mount, address, size: loadFile(firmware, mount, bootflow.filename ?? '', address) };
}

const extlinux: Bootmeth = {
  name: 'extlinux',
  description: 'Extlinux boot from a block device',
  findOnDisk(firmware, mount) {
    const paths = prefixes(firmware).map((prefix) => `${prefix}extlinux/extlinux.conf`);
    const lastLabel = (file: Buffer) => [...cString(file).matchAll(/^label (.*)/gm)].at(-1)?.[1];
    return identified(mount, firstFile(mount, paths), lastLabel);
  },
  async boot(firmware, bootflow) {
    const { mount, address, size } = loadOwnFile(firmware, bootflow, 'pxefile_addr_r');
    const source = filesystemSource(firmware, bootflow.filename ?? '', () => mount);
    const text = cString(firmware.ram.view(address, size));
    const fallback = firmware.slots.get(STANDARD_BOOT).useFallback;
    return (await bootConfig(firmware, source, { text, address }, { fallback })) ? 0 : -ERRNO.EINVAL;
  },
};

const script: Bootmeth = {
  name: 'script',
  description: 'Script boot from a block device',
  findOnDisk(firmware, mount) {
    const found = firstFile(
      mount,
      prefixes(firmware).flatMap((prefix) => SCRIPT_NAMES.map((name) => prefix + name)),
    );
    const subdir = found.filename.slice(0, found.filename.lastIndexOf('boot.scr'));
    return identified(mount, { ...found, subdir }, (file) => (file.includes('armbianEnv') ? 'Armbian' : undefined));
  },
  async findOnNetwork({ env, shell }) {
    const [address, filename] = [env.get('scriptaddr'), env.get('boot_script_dhcp')];
    if (address === undefined || filename === undefined) return NOT_ON_NETWORK;
    const command = (env.getBoolean('ip_dyn') ?? true) ? 'dhcp' : 'tftpboot';
    if (await shell.runCommand([command, address, filename])) return NOT_ON_NETWORK;
    return { state: 'ready', filename, size: env.getHex('filesize') ?? 0 };
  },
  async boot(firmware, bootflow) {
    const { env, profile } = firmware;
    const { bootdev, partition, subdir } = bootflow;
    const onDisk = bootdev.uclass !== ETHERNET;
    const address = onDisk ? loadOwnFile(firmware, bootflow, 'scriptaddr').address : (env.getHex('scriptaddr') ?? 0);
    env.set('devtype', bootdev.uclass);
    env.setHex('devnum', bootdev.number);
    if (onDisk) env.setHex('distro_bootpart', partition);
    env.set('prefix', subdir);
    if (bootdev.uclass === 'mmc' && profile.soc.setsMmcBootdev) env.setHex('mmc_bootdev', bootdev.number);
    return runScriptImage(firmware, { address });
  },
};

const efi: Bootmeth = {
  name: 'efi',
  description: 'EFI boot from an .efi file',
  findOnDisk(firmware, mount) {
    const found = firstFile(mount, EFI_LOADERS);
    if (found.state !== 'ready') return found;
    const fdt = firstFile(
      mount,
      EFI_FDT_FOLDERS.map((folder) => folder + fdtFileName(firmware)),
    );
    return fdt.state === 'ready' ? { ...found, fdt: fdt.filename } : found;
  },
  async boot(firmware, bootflow) {
    const { mount, address, size } = loadOwnFile(firmware, bootflow, 'kernel_addr_r');
    const fdt = bootflow.fdt === undefined ? undefined : firmware.env.getHex('fdt_addr_r');
    if (fdt !== undefined) loadFile(firmware, mount, bootflow.fdt ?? '', fdt);
    return bootEfi(firmware, { address, size }, undefined, fdt);
  },
};

const pxe: Bootmeth = {
  name: 'pxe',
  description: 'PXE boot from a network device',
  async findOnNetwork({ env, shell }) {
    const autoload = env.get('autoload');
    env.set('autoload', 'no');
    const failed = await shell.runCommand(['dhcp']);
    env.set('autoload', autoload);
    if (failed || (await shell.runCommand(['pxe', 'get']))) return NOT_ON_NETWORK;
    return { state: 'ready', filename: 'extlinux/extlinux.conf' };
  },
  boot: ({ shell }) => shell.runCommand(['pxe', 'boot']),
};

export const BOOTMETHS: readonly Bootmeth[] = [extlinux, script, efi, pxe];

/** Methods that a real board's `bootmeths` may name, and that find nothing here. */
const ABSENT_METHODS = ['efi_mgr', 'android', 'cros', 'qfw', 'rauc', 'sandbox', 'vbe_simple'];

/** The methods that `names`, a list like `bootmeths`, chooses. Without names it is all of them. */
export function orderedMethods(names: ByteString | undefined): Bootmeth[] {
  const words = names?.split(' ').filter(Boolean) ?? [];
  if (words.length === 0) return [...BOOTMETHS];
  return [...new Set(words)].flatMap((word) => {
    const method = BOOTMETHS.find(({ name }) => name === word);
    if (!method && !ABSENT_METHODS.includes(word)) throw new BoardError(`Unknown bootmeth '${word}'`, 'ENODEV');
    return method ?? [];
  });
}

/** Boots it, and says why if it comes back. */
export async function bootBootflow(firmware: Firmware, bootflow: Bootflow): Promise<void> {
  const { console } = firmware;
  console.println(`** Booting bootflow '${bootflowName(bootflow)}' with ${bootflow.method}`);
  const method = BOOTMETHS.find(({ name }) => name === bootflow.method);
  if (bootflow.state !== 'ready' || !method) return console.println(`Bootflow not loaded (state '${bootflow.state}')`);
  const error = await method.boot(firmware, bootflow).catch((thrown) => {
    const failure = expectedFailure(thrown);
    console.println(failure.message);
    return failure.errno;
  });
  console.println(`Boot failed (err=${error || -ERRNO.EFAULT})`);
}
