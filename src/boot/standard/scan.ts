// Standard boot, as U-Boot's manual describes it. A bootdev (bootdevs.ts) is a device to boot from, a bootmeth
// (methods/) is a way to look for a system on it, and a bootflow (bootflow.ts) is what one method found in one place.
// This file tries each method in each place.
import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { selectBlockDevice } from '../../storage/block/devices.ts';
import { mountPlace } from '../../storage/fs/mount.ts';
import { detectTable, listPartitions, type Partition } from '../../storage/partitions/partitions.ts';
import { type Bootdev, bootdevName, bootstdNode, ETHERNET, findTarget, listBootdevs, type Target } from './bootdevs.ts';
import { type Bootflow, type Finding, STANDARD_BOOT } from './bootflow.ts';
import type { Bootmeth } from './methods/bootmeth.ts';
import { orderedMethods } from './methods/index.ts';

/** A scan looks at the whole device, and at the partitions below this number. */
const PARTITION_LIMIT = 30;

/** Every bootflow that is tried, ready or not. The next is sought only when it is asked for, after any boot. */
export async function* scanBootflows(
  firmware: Firmware,
  label: ByteString | undefined,
  announce: (message: ByteString) => void,
): AsyncGenerator<Bootflow> {
  const methods = orderedMethods(firmware, firmware.env.get('bootmeths'));
  let scanned = false;
  for (const target of targets(firmware, label)) {
    const chosen = methods.filter(({ name }) => target.method === undefined || name === target.method);
    for (const bootdev of target.bootdevs) {
      scanned = true;
      firmware.slots.get(STANDARD_BOOT).probed.add(bootdevName(bootdev));
      announce(`Scanning bootdev '${bootdevName(bootdev)}':`);
      if (bootdev.uclass === ETHERNET) yield* scanNetwork(firmware, bootdev, chosen);
      else yield* scanDisk(firmware, bootdev, chosen, target.partition);
    }
  }
  if (scanned) announce('No more bootdevs');
}

/** What is scanned unless a label is given: the selected bootdev, or else what `boot_targets` or the tree lists. */
function defaultLabels({ env, tree, slots }: Firmware): ByteString[] {
  const { selectedBootdev } = slots.get(STANDARD_BOOT);
  if (selectedBootdev) return [bootdevName(selectedBootdev)];
  const listed = env.get('boot_targets');
  if (listed !== undefined) return listed.split(' ').filter(Boolean);
  return bootstdNode(tree)?.strings('bootdev-order') ?? [];
}

function* targets(firmware: Firmware, label: ByteString | undefined): Generator<Target> {
  const { console } = firmware;
  const labels = label === undefined ? defaultLabels(firmware) : [label];
  // With nothing named, every disk is scanned. The network is scanned only if it is named.
  if (labels.length === 0) yield { bootdevs: listBootdevs(firmware).filter(({ uclass }) => uclass !== ETHERNET) };
  for (const word of labels) {
    const target = findTarget(firmware, word);
    if (target === 'unknown') console.println(`Unknown uclass '${word}' in label`);
    else if (target === 'absent') console.println(`No bootdevs for '${word}'`);
    else yield target;
  }
}

async function* scanNetwork(
  firmware: Firmware,
  bootdev: Bootdev,
  methods: readonly Bootmeth[],
): AsyncGenerator<Bootflow> {
  for (const method of methods) {
    const finding = await method.findOnNetwork?.(firmware);
    if (finding) yield { ...finding, bootdev, partition: 0, method: method.name };
  }
}

function* scanDisk(firmware: Firmware, bootdev: Bootdev, all: readonly Bootmeth[], only?: number): Generator<Bootflow> {
  const methods = all.filter((method) => method.findOnDisk);
  const everywhere = (partition: number, finding: Finding): Bootflow[] =>
    methods.map(({ name }) => ({ ...finding, bootdev, partition, method: name }));
  const device = selectBlockDevice(firmware, bootdev.uclass, bootdev.number, 0);
  if (!device) {
    yield* everywhere(0, { state: 'base', error: 'ENOMEDIUM' });
    return;
  }
  if (!detectTable(device)) {
    explain(firmware, `${device.name} has no partition table`, 'put the filesystem in a partition');
    yield* everywhere(0, { state: 'media', error: 'EPROTONOSUPPORT' });
    return;
  }
  const partitions = listPartitions(device);
  const flagged = partitions.some(({ bootable }) => bootable);
  // With no partition marked bootable, the first counts as marked.
  const isBootable = ({ bootable, number }: Partition): boolean => (flagged ? bootable : number === 1);
  const numbers = only === undefined ? Array(PARTITION_LIMIT).keys() : [only];
  for (const number of numbers) {
    const partition = partitions.find((partition) => partition.number === number);
    if (!partition) {
      yield* everywhere(number, { state: 'media', error: 'ENOENT' });
    } else if (only !== undefined || isBootable(partition)) {
      for (const method of methods) {
        yield { ...search(firmware, device, partition, method), bootdev, partition: number, method: method.name };
      }
    } else {
      if (firmware.events.heard(WARNING)) explainPassingOver(firmware, device, partition, methods);
      yield* everywhere(number, { state: 'media', error: 'EINVAL' });
    }
  }
}

/** Mounts anew each time, since a script that has run may have written to the filesystem. */
function search(firmware: Firmware, device: BlockDevice, partition: Partition, method: Bootmeth): Finding {
  const mount = attempt(() => mountPlace(firmware, { device, partition }));
  if (mount instanceof BoardError) return { state: 'part', error: mount.code };
  if (!mount || !method.findOnDisk) return { state: 'part', error: 'EPERM' };
  return method.findOnDisk(firmware, mount);
}

function explainPassingOver(firmware: Firmware, device: BlockDevice, partition: Partition, methods: Bootmeth[]): void {
  const found = methods
    .map((method) => search(firmware, device, partition, method))
    .find(({ state }) => state === 'ready');
  if (!found) return;
  const cause = `partition ${partition.number} of ${device.name} has ${found.filename} but is not marked bootable`;
  explain(firmware, cause, 'set its boot flag, or the legacy_boot attribute in a GPT');
}

function explain({ events }: Firmware, cause: string, fix: string): void {
  events.emit(WARNING, { rule: 'not-scanned', message: `${cause}, so standard boot passes it over`, fix });
}
