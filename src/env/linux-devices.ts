import { basename } from 'node:path';
import { EEPROM } from '../../drivers/eeprom/eeprom.ts';
import { NVRAM } from '../../drivers/nvram/nvram.ts';
import { decodeUtf8 } from '../../lib/bytes.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import type { Machine } from '../console/machine.ts';
import type { EnvConfig, Place } from '../profile/env-config.ts';
import { allDrives } from '../storage/block/devices.ts';
import { BLOCK_INTERFACES } from '../storage/block/interfaces.ts';
import { mountPlace } from '../storage/fs/mount.ts';
import { leavesOf, type MtdEntry, mtdTable } from '../storage/mtd/table.ts';
import { findPartition, listPartitions } from '../storage/partitions/partitions.ts';
import { flashLocationOf, flashPartitions } from './flash-partitions.ts';
import type { FwEnvLine, FwEnvLines } from './fw-env-config.ts';
import { checkConfig, layoutFor } from './location.ts';
import { findHostFile } from './locations/host-file.ts';
import { ubiPartitions } from './locations/ubi.ts';

type Located = Place & { readonly location: string };
type Finder = (machine: Machine, line: FwEnvLine) => Located | undefined;

function disks(machine: Machine) {
  return allDrives(machine).flatMap(({ iface, number }) => {
    const disk = iface.access.open(machine, number, 0);
    return disk ? [{ disk, location: iface.envLocation, device: `${iface.name} ${number}` }] : [];
  });
}

/** In the order in which Linux numbers them: the chips as the tree lists them, each as its partitions or else whole. */
function linuxMtds({ devices, profile }: Machine): MtdEntry[] {
  const leaves = leavesOf(mtdTable(devices, profile.mtdLayout));
  return devices.all().flatMap((device) => leaves.filter(({ chip }) => chip.device === device));
}

const mtd: Finder = (machine, { device, offset, size, sectorSize, sectorCount = 0 }) => {
  const [, number, label] = /^\/dev\/mtd(?:(?:block)?(\d+)|\/by-name\/(.+))$/.exec(device) ?? [];
  if (!number && !label) return undefined;
  const entries = linuxMtds(machine);
  const entry = number ? entries[Number(number)] : entries.find(({ name }) => name === label);
  const location = entry && flashLocationOf(entry.chip.device.node);
  if (!entry || !location) return undefined;
  const start = entry.offset + (offset < 0 ? entry.size : 0) + offset;
  const range = Math.min(Math.max(size, sectorCount * (sectorSize ?? 0)), entry.offset + entry.size - start);
  return { location, device: entry.chip.device.node.path, offset: start, range };
};

/** `/dev/ubi0_1`, or as libubootenv also takes it, `/dev/ubi0:name`. */
const ubi: Finder = (machine, { device, offset }) => {
  const [, number, id, name] = /^\/dev\/ubi(\d+)(?:_(\d+)|:(.+))$/.exec(device) ?? [];
  const partition = number && ubiPartitions(machine)[Number(number)];
  return partition ? { location: 'UBI', device: partition, offset, file: name ?? `#${Number(id)}` } : undefined;
};

/** A disk, a partition or an eMMC's boot partition: `/dev/sda`, `/dev/mmcblk0p2`, `/dev/mmcblk0boot1`. */
const blockDevice: Finder = (machine, { device, offset }) => {
  for (const { name, access, linuxName, envLocation } of BLOCK_INTERFACES) {
    if (!linuxName) continue;
    for (const [position, { number }] of access.drives(machine).entries()) {
      const part = partOfDisk(device, `/dev/${linuxName(number, position)}`, access.select !== undefined);
      if (part !== undefined) return { location: envLocation, device: `${name} ${number}${part}`, offset };
    }
  }
  return undefined;
};

/** What follows a disk's name in U-Boot for the part of `disk` that `path` is. Undefined if it is no part of it. */
function partOfDisk(path: string, disk: string, hasBootPartitions: boolean): string | undefined {
  if (!path.startsWith(disk)) return undefined;
  const rest = path.slice(disk.length);
  if (rest === '') return '';
  // Linux puts a `p` between two numbers.
  const partitionForm = /\d$/.test(disk) ? /^p(\d+)$/ : /^(\d+)$/;
  const partition = partitionForm.exec(rest)?.[1];
  if (partition) return `:${partition}`;
  const boot = /^boot([01])$/.exec(rest)?.[1];
  return boot && hasBootPartitions ? `.${Number(boot) + 1}` : undefined;
}

const partitionLabel: Finder = (machine, { device, offset }) => {
  const label = /^\/dev\/disk\/by-partlabel\/(.+)$/.exec(device)?.[1];
  const found = label && disks(machine).find(({ disk }) => findPartition(disk, label));
  return found ? { location: found.location, device: `${found.device}#${label}`, offset } : undefined;
};

const eeprom: Finder = ({ devices }, { device, offset }) => {
  const [, bus, address] = /^\/sys\/.*\/(\d+)-([\da-f]{4})\d*\/(?:eeprom|nvmem)$/.exec(device) ?? [];
  const found = devices
    .list(EEPROM)
    .find(({ parent, node }) => parent?.seq === Number(bus) && node.u32('reg') === Number.parseInt(address ?? '', 16));
  return found && { location: 'EEPROM', device: found.node.path, offset };
};

/** A file that backs one of the board's devices, as in a fw_env.config written for the host. */
const imageFile: Finder = (machine, { device, offset }) => {
  const { tree, devices } = machine;
  const same = (name: string | undefined): boolean =>
    name !== undefined && basename(decodeUtf8(name)) === basename(device);
  const memories = [
    ...flashPartitions(tree).map(({ location, flash }) => ({ location, node: flash })),
    ...devices.list(EEPROM).map(({ node }) => ({ location: 'EEPROM', node })),
    ...devices.list(NVRAM).map(({ node }) => ({ location: 'NVRAM', node })),
  ];
  const memory = memories.find(({ node }) => same((node.follow('sandbox,emul') ?? node).string('sandbox,filename')));
  if (memory) return { location: memory.location, device: memory.node.path, offset };
  const disk = disks(machine).find(({ disk }) => basename(disk.store.spec.name) === basename(device));
  return disk && { location: disk.location, device: disk.device, offset };
};

const hostFile: Finder = (machine, { device, offset }) =>
  findHostFile(machine, device) === undefined ? undefined : { location: 'hostfs', device, offset };

/** A file in a mounted filesystem: on the partition that has it, or else on the first FAT partition. */
const mountedFile: Finder = (machine, { device, offset }) => {
  if (/^\/(dev|sys)\//.test(device) || !device.startsWith('/')) return undefined;
  const candidates = disks(machine).flatMap(({ disk, device: diskName }) =>
    listPartitions(disk).flatMap((partition) => {
      const mount = attempt(() => mountPlace(machine, { device: disk, partition }));
      if (!mount || mount instanceof BoardError || !mount.filesystem.writeFile) return [];
      const file = [device, basename(device)].find(
        (path) => attempt(() => mount.filesystem.stat(path)?.kind) === 'file',
      );
      const location = mount.filesystem.type.toUpperCase();
      const place = { location, device: `${diskName}:${partition.number}`, offset, file: file ?? basename(device) };
      return [{ ...place, exists: file !== undefined }];
    }),
  );
  return candidates.find(({ exists }) => exists) ?? candidates.find(({ location }) => location === 'FAT');
};

const FINDERS: readonly Finder[] = [mtd, ubi, blockDevice, partitionLabel, eeprom, imageFile, hostFile, mountedFile];

/** Translates what Linux calls the environment's devices into the board's own. */
export function configFromLines(machine: Machine, lines: FwEnvLines): EnvConfig {
  const places = lines.map((line) => {
    for (const find of FINDERS) {
      const place = find(machine, line);
      if (place) return place;
    }
    throw new BoardError(
      `${line.origin}: the board has no ${line.device}; give it that device with a flag or its tree`,
      'ENODEV',
    );
  });
  const [location = '', otherLocation] = new Set(places.map((place) => place.location));
  const config = { location, size: lines[0].size, places, ...layoutFor(location, places.length) };
  const origin = lines.at(-1)?.origin;
  if (otherLocation) throw new BoardError(`${origin}: both copies must be on the same kind of device`);
  checkConfig(config, origin);
  return config;
}
