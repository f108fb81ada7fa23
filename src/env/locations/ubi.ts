import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import type { Machine } from '../../console/machine.ts';
import { leavesOf, type MtdEntry, mtdTable, openEntry } from '../../storage/mtd/table.ts';
import { attachedName, attachedUbi, attachUbi, requireVolume } from '../../storage/ubi/attached.ts';
import { probeVidOffset } from '../../storage/ubi/probe.ts';
import { type EnvLocation, redundantDefaults } from '../location.ts';

const entriesOf = ({ devices, profile }: Machine): MtdEntry[] => mtdTable(devices, profile.mtdLayout);

/** The partitions that Linux would call ubi0, ubi1 and so on: those that the tree, their name or their data mark. */
export function ubiPartitions(machine: Machine): ByteString[] {
  const marked = (entry: MtdEntry): boolean =>
    entry.node?.isCompatible('linux,ubi') || entry.name.toLowerCase() === 'ubi';
  return leavesOf(entriesOf(machine))
    .filter((entry) => marked(entry) || probeVidOffset(openEntry(entry)) !== undefined)
    .map(({ name }) => name);
}

/** A copy's `device` is a partition, and its `file` a volume: a name, or `#` and a number. */
export const ubiLocation: EnvLocation = {
  name: 'UBI',

  defaults(machine) {
    const device = attachedName(machine) ?? ubiPartitions(machine)[0];
    if (device === undefined) return undefined;
    return redundantDefaults({ device, offset: 0, file: 'env' }, { device, offset: 0, file: 'env-redund' });
  },

  prepare(machine, { places: [first, second] }) {
    if (!first) return;
    if (second && second.device !== first.device) throw new BoardError('both copies must be in one UBI partition');
    const entry = entriesOf(machine).find(({ name }) => name === first.device);
    // A firmware has this offset in its build configuration. Here the flash tells it.
    const vidOffset = entry && probeVidOffset(openEntry(entry));
    attachUbi(machine, machine.profile.mtdLayout, first.device, vidOffset);
  },

  open(machine, { file = 'env', offset }, size, index) {
    const ubi = attachedUbi(machine);
    const findVolume = () => ubi.volumes.find(({ id }) => `#${id}` === file) ?? requireVolume(ubi, file);
    if (offset !== 0) throw new BoardError('an environment in UBI must be at the start of its volume');
    return {
      read() {
        const image = Buffer.alloc(size);
        const volume = findVolume();
        ubi.read(volume, image.subarray(0, ubi.usageOf(volume).bytes));
        return image;
      },
      write(image) {
        machine.console.print(`Writing to ${index ? 'redundant ' : ''}UBI... `);
        const volume = findVolume();
        ubi.beginUpdate(volume, size);
        ubi.continueUpdate(volume, image);
        machine.console.println('done');
      },
    };
  },
};
