import { SECTOR_SIZE } from '../../../drivers/block/block-device.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import { KiB } from '../../../lib/numbers.ts';
import { parseDecimal, parseStrict } from '../../../lib/parse-number.ts';
import { defineSlot } from '../../../lib/slots.ts';
import type { StoreSpec } from '../../../state/store.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { wordAt } from '../../shell/flags.ts';
import {
  bindHostDisk,
  type HostDisk,
  hostDisks,
  openHostDisk,
  unbindHostDisk,
} from '../../storage/block/host-disks.ts';
import { HostFile } from '../../storage/fs/host-file.ts';
import { HOSTFS_TYPE } from '../../storage/fs/hostfs.ts';
import { forceTable } from '../../storage/partitions/partitions.ts';
import type { Form } from '../fs/form.ts';
import { listCommand, sizeCommand } from '../fs/list.ts';
import { loadCommand, saveCommand } from '../fs/load.ts';

const MAX_BLOCK_SIZE = 64 * KiB;

const hostfs = (name: string): Form => ({ name, type: HOSTFS_TYPE, subject: 'hostfs' });

const CURRENT = defineSlot<number | undefined>(() => undefined);

function findDisk(firmware: Firmware, key: ByteString): HostDisk {
  const disks = hostDisks(firmware);
  const disk = disks.find(({ label }) => label === key) ?? disks.find(({ number }) => number === parseStrict(key, 16));
  if (!disk) throw new BoardError(`No such device '${key}'`, 'ENODEV');
  return disk;
}

function release(firmware: Firmware, disk: HostDisk): void {
  const device = openHostDisk(firmware, disk);
  if (device) forceTable(firmware, device);
  if (firmware.slots.get(CURRENT) === disk.number) firmware.slots.set(CURRENT, undefined);
  unbindHostDisk(firmware, disk);
}

/** Throws the lines that say why the file cannot be a disk. */
function openImage(firmware: Firmware, path: ByteString, blockSize: number): StoreSpec {
  const spec = new HostFile(firmware, path).diskSpec();
  const size = attempt(() => firmware.storage.open(spec).size);
  if (size instanceof BoardError) {
    if (size.code !== 'ENOENT') throw size;
    firmware.events.emit(WARNING, { rule: 'file-error', message: size.message, fix: 'Check the path.' });
    throw new BoardError(`Failed to access host backing file '${path}', trying read-only\n- still failed`, 'ENOENT');
  }
  if (size % blockSize === 0) return spec;
  throw new BoardError(`The size of host backing file '${path}' is not multiple of the device block size`);
}

const bind = defineCommand({
  name: 'bind',
  summary: 'make an image file the next host device',
  usage: '[-r] <label> <file> [<block size>]',
  flags: wordAt(0, { '-r': 'mark it removable' }),
  run(firmware, [label, path, sizeText, extra], { flags }) {
    if (label === undefined || path === undefined || extra !== undefined) return USAGE;
    const blockSize = sizeText === undefined ? SECTOR_SIZE : parseDecimal(sizeText);
    if (blockSize < SECTOR_SIZE || !Number.isInteger(Math.log2(blockSize))) {
      throw new BoardError('blksz must be >= 512 and power of 2');
    }
    if (blockSize > MAX_BLOCK_SIZE) throw new BoardError(`blksz must be <= ${MAX_BLOCK_SIZE}`);
    const previous = hostDisks(firmware).find((disk) => disk.label === label);
    if (previous) release(firmware, previous);
    const spec = attempt(() => openImage(firmware, path, blockSize));
    if (spec instanceof BoardError) {
      throw new BoardError(`${spec.message}\nCannot create device / bind file`, spec.code);
    }
    bindHostDisk(firmware, { label, path, spec, traits: { blockSize, removable: flags.has('-r') } });
    return 0;
  },
});

const unbind = defineCommand({
  name: 'unbind',
  summary: 'remove a host device; the others keep their numbers',
  usage: '<label|number>',
  minArgs: 1,
  maxArgs: 1,
  run: (firmware, [key = '']) => release(firmware, findDisk(firmware, key)),
});

function infoLine([
  number = '',
  blocks = '',
  blockSize = '',
  label = '',
  path = '',
]: readonly ByteString[]): ByteString {
  return `${number.padStart(3)} ${blocks.padStart(12)} ${blockSize.padStart(6)} ${label.padEnd(15)} ${path}`;
}

const info = defineCommand({
  name: 'info',
  summary: 'list the host devices, or one',
  usage: '[<label|number>]',
  maxArgs: 1,
  run(firmware, [key]) {
    const disks = key === undefined ? hostDisks(firmware) : [findDisk(firmware, key)];
    firmware.console.println(infoLine(['dev', 'blocks', 'blksz', 'label', 'path']));
    for (const disk of disks) {
      const blocks = openHostDisk(firmware, disk)?.blockCount ?? 0;
      const blockSize = disk.traits.blockSize ?? SECTOR_SIZE;
      firmware.console.println(infoLine([disk.number, blocks, blockSize, disk.label, disk.path].map(String)));
    }
  },
});

const dev = defineCommand({
  name: 'dev',
  summary: 'show or choose the current host device',
  usage: '[<label|number>]',
  maxArgs: 1,
  run(firmware, [key]) {
    if (key !== undefined) {
      firmware.slots.set(CURRENT, findDisk(firmware, key).number);
      return;
    }
    const current = hostDisks(firmware).find(({ number }) => number === firmware.slots.get(CURRENT));
    if (!current) throw new BoardError('No current host device', 'ENODEV');
    firmware.console.println(`Current host device: ${current.number}: ${current.label}`);
  },
});

export const host = defineCommand({
  name: 'host',
  summary: "use the host's files as disks",
  subcommands: [
    bind,
    unbind,
    info,
    dev,
    listCommand(hostfs('ls')),
    loadCommand(hostfs('load')),
    saveCommand(hostfs('save')),
    sizeCommand(hostfs('size')),
  ],
});
