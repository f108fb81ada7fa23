import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError, ERRNO } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { selectBlockDevice } from '../../storage/block/devices.ts';
import { mountPlace } from '../../storage/fs/mount.ts';
import { detectTable, listPartitions, type Partition } from '../../storage/partitions/partitions.ts';
import { type Bootdev, bootdevName, bootstdNode, ETHERNET, findTarget, listBootdevs, type Target } from './bootdevs.ts';
import { type Bootflow, type Finding, STANDARD_BOOT } from './bootflow.ts';
import { type Bootmeth, orderedMethods } from './methods.ts';

/** A scan looks at the whole device, and at the partitions below this number. */
const PARTITION_LIMIT = 30;
const NO_TABLE = -93;
const NO_MEDIUM = -123;

/** Every bootflow that is tried, ready or not. The next is sought only when it is asked for, after any boot. */
export async function* scanBootflows(
  firmware: Firmware,
  label: ByteString | undefined,
  announce: (message: ByteString) => void,
): AsyncGenerator<Bootflow> {
  const methods = orderedMethods(firmware.env.get('bootmeths'));
  let scanned = false;
  for (const target of targets(firmware, label)) {
    const chosen = methods.filter(({ name }) => name === (target.method ?? name));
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

/** By the label, the selected bootdev, `boot_targets` or the tree. Otherwise the disks: the network must be named. */
function* targets(firmware: Firmware, label: ByteString | undefined): Generator<Target> {
  const { env, tree, console, slots } = firmware;
  const { selectedBootdev } = slots.get(STANDARD_BOOT);
  const listed =
    env.get('boot_targets')?.split(' ').filter(Boolean) ?? bootstdNode(tree)?.strings('bootdev-order') ?? [];
  const labels = label === undefined ? (selectedBootdev ? [bootdevName(selectedBootdev)] : listed) : [label];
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
  if (!device) return yield* everywhere(0, { state: 'base', error: NO_MEDIUM });
  if (!detectTable(device)) {
    explain(firmware, `${device.name} has no partition table`, 'put the filesystem in a partition');
    return yield* everywhere(0, { state: 'media', error: NO_TABLE });
  }
  const partitions = listPartitions(device);
  const flagged = partitions.some(({ bootable }) => bootable);
  for (const number of only === undefined ? Array(PARTITION_LIMIT).keys() : [only]) {
    const partition = partitions.find((partition) => partition.number === number);
    if (!partition) {
      yield* everywhere(number, { state: 'media', error: -ERRNO.ENOENT });
    } else if (only !== undefined || (flagged ? partition.bootable : number === 1)) {
      for (const method of methods) {
        yield { ...search(firmware, device, partition, method), bootdev, partition: number, method: method.name };
      }
    } else {
      if (firmware.events.heard(WARNING)) explainPassingOver(firmware, device, partition, methods);
      yield* everywhere(number, { state: 'media', error: -ERRNO.EINVAL });
    }
  }
}

/** Mounts anew each time, since a script that has run may have written to the filesystem. */
function search(firmware: Firmware, device: BlockDevice, partition: Partition, method: Bootmeth): Finding {
  const mount = attempt(() => mountPlace(firmware, { device, partition }));
  if (mount instanceof BoardError) return { state: 'part', error: mount.errno };
  return (mount && method.findOnDisk?.(firmware, mount)) ?? { state: 'part', error: -ERRNO.EPERM };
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
