import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import type { Machine } from '../../console/machine.ts';
import { leavesOf, type MtdEntry, mtdTable, openEntry } from '../../storage/mtd/table.ts';
import { attachedName, attachedUbi, attachUbi, requireVolume } from '../../storage/ubi/attached.ts';
import { decodeEcHeader, HEADER_SIZE } from '../../storage/ubi/format.ts';
import { type EnvLocation, redundantDefaults } from '../location.ts';

/** How many blocks at the start of a partition may be bad or damaged before the one that shows it to hold UBI. */
const PROBED_BLOCKS = 8;

const entriesOf = ({ devices, profile }: Machine): MtdEntry[] => mtdTable(devices, profile.mtdLayout);

/** Where the UBI in a partition has its VID headers, which a firmware would have in its build configuration. */
function vidOffsetOf(entry: MtdEntry): number | undefined {
  const mtd = openEntry(entry);
  const bytes = Buffer.alloc(HEADER_SIZE);
  for (let offset = 0; offset < Math.min(mtd.size, PROBED_BLOCKS * mtd.eraseSize); offset += mtd.eraseSize) {
    const header = attempt(() => {
      mtd.read(offset, bytes);
      return decodeEcHeader(bytes);
    });
    if (header && !(header instanceof BoardError)) return header.vidOffset;
  }
  return undefined;
}

/** The partitions that Linux would call ubi0, ubi1 and so on: those that the tree, their name or their data mark. */
export function ubiPartitions(machine: Machine): ByteString[] {
  const marked = (entry: MtdEntry): boolean =>
    entry.node?.isCompatible('linux,ubi') || entry.name.toLowerCase() === 'ubi';
  return leavesOf(entriesOf(machine))
    .filter((entry) => marked(entry) || vidOffsetOf(entry) !== undefined)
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
    attachUbi(machine, machine.profile.mtdLayout, first.device, entry && vidOffsetOf(entry));
  },

  open(machine, { file = 'env', offset }, size, index) {
    const ubi = attachedUbi(machine);
    const volume = () => ubi.volumes.find(({ id }) => `#${id}` === file) ?? requireVolume(ubi, file);
    if (offset !== 0) throw new BoardError('an environment in UBI must be at the start of its volume');
    return {
      read() {
        const image = Buffer.alloc(size);
        ubi.read(volume(), image.subarray(0, ubi.usageOf(volume()).bytes));
        return image;
      },
      write(image) {
        machine.console.print(`Writing to ${index ? 'redundant ' : ''}UBI... `);
        ubi.beginUpdate(volume(), size);
        ubi.continueUpdate(volume(), image);
        machine.console.println('done');
      },
    };
  },
};
