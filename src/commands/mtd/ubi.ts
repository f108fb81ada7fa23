import { attempt, BoardError } from '../../../lib/errors.ts';
import { KiB, MiB } from '../../../lib/numbers.ts';
import { parseDecimal } from '../../../lib/parse-number.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import { wordAt } from '../../shell/flags.ts';
import {
  attachedName,
  attachedUbi,
  attachUbi,
  describeWear,
  detachUbi,
  UbiInitFailure,
  WEAR_THRESHOLD,
} from '../../storage/ubi/attached.ts';
import type { Ubi } from '../../storage/ubi/device.ts';
import { LAYOUT_VOLUME_ID, VOLUME_FLAG } from '../../storage/ubi/format.ts';
import type { Volume } from '../../storage/ubi/state.ts';
import { completeEntry } from './mtd-entry.ts';
import { onDevice, seeUsage } from './ubi-device.ts';
import { volumeCommands } from './ubi-volumes.ts';
import { mtdVariables } from './variables.ts';

/** How U-Boot numbers them in its dump. */
const TYPE_NUMBER = { dynamic: 3, static: 4 };

const part = defineCommand({
  name: 'part',
  summary: 'attach a partition, formatting it if it is erased; or show the attached one',
  usage: '[<partition> [<VID header offset>]]',
  complete: completeEntry,
  run(firmware, [name, vidOffset = '0']) {
    if (name === undefined) {
      attachedUbi(firmware);
      firmware.console.println(`Device 0: ubi0, MTD partition ${attachedName(firmware)}`);
      return;
    }
    const failure = attempt(() => attachUbi(firmware, mtdVariables(firmware), name, parseDecimal(vidOffset)));
    if (failure instanceof UbiInitFailure) {
      throw new BoardError(`${failure.message}\nPlease check, if the correct MTD partition is used (size big enough?)`);
    }
    if (failure) throw failure;
  },
});

const detach = defineCommand({
  name: 'detach',
  summary: 'let go of the partition',
  run: (firmware) => detachUbi(firmware),
});

function describeDevice(ubi: Ubi, name: string | undefined): string[] {
  const { size, eraseSize, writeSize } = ubi.mtd;
  const { layout, badReserve } = ubi.state;
  const aligned = {
    'MTD device name': `"${name}"`,
    'MTD device size': `${Math.floor(size / MiB)} MiB`,
    'physical eraseblock size': `${eraseSize} bytes (${eraseSize / KiB} KiB)`,
    'logical eraseblock size': `${layout.lebSize} bytes`,
    'number of good PEBs': ubi.goodPebs,
    'number of bad PEBs': ubi.badPebs,
    'smallest flash I/O unit': writeSize,
    'VID header offset': `${layout.vidOffset} (aligned ${layout.vidSubpage})`,
    'data offset': layout.dataOffset,
    'max. allowed volumes': layout.maxVolumes,
    'wear-leveling threshold': WEAR_THRESHOLD,
    'number of internal volumes': 1,
    'number of user volumes': ubi.volumes.length,
    'available PEBs': ubi.availablePebs,
    'total number of reserved PEBs': ubi.reservedPebs,
    'number of PEBs reserved for bad PEB handling': badReserve,
  };
  const lines = Object.entries(aligned).map(([label, value]) => {
    const heading = `${label}:`.padEnd(27);
    return `UBI: ${heading} ${value}`;
  });
  return [...lines, `UBI: max/mean erase counter: ${describeWear(ubi)}`];
}

function describeVolume(ubi: Ubi, volume: Volume): string[] {
  const { record, id } = volume;
  const { lebs, bytes, corrupted } = ubi.usageOf(volume);
  const lebSize = ubi.lebSizeOf(volume);
  const lastLebBytes = lebs > 0 ? bytes - (lebs - 1) * lebSize : 0;
  const fields = {
    vol_id: id,
    reserved_pebs: record.reservedPebs,
    alignment: record.alignment,
    data_pad: record.dataPad,
    vol_type: TYPE_NUMBER[record.type],
    name_len: record.name.length,
    usable_leb_size: lebSize,
    used_ebs: lebs,
    used_bytes: bytes,
    // U-Boot shows a count of blocks here for the layout volume.
    last_eb_bytes: id === LAYOUT_VOLUME_ID ? lebs : lastLebBytes,
    corrupted: corrupted ? 1 : 0,
    upd_marker: record.updateMarker ? 1 : 0,
    skip_check: record.flags & VOLUME_FLAG.SKIP_CHECK ? 1 : 0,
    name: record.name,
  };
  return [
    'Volume information dump:',
    ...Object.entries(fields).map(([label, value]) => `\t${label.padEnd(16)}${value}`),
  ];
}

const info = onDevice({
  name: 'info',
  summary: 'describe the device, or with layout its volumes',
  usage: '[layout]',
  maxArgs: 1,
  run(firmware, ubi, [what = '']) {
    const volumes = [...ubi.state.volumes.values()].sort((a, b) => a.id - b.id);
    const lines = what.startsWith('l')
      ? volumes.flatMap((volume) => describeVolume(ubi, volume))
      : describeDevice(ubi, attachedName(firmware));
    firmware.console.println(lines.join('\n'));
  },
});

const list = onDevice({
  name: 'list',
  summary: 'list the volumes by number, or set a variable to their names or numbers',
  usage: '[-numeric] [<variable>]',
  flags: wordAt(0, { '-numeric': 'set the variable to their numbers' }),
  maxArgs: 2,
  run({ console, env }, ubi, [variable], { flags }) {
    if (variable?.startsWith('-')) return USAGE;
    if (variable === undefined) {
      for (const { id, record } of ubi.volumes) console.println(`${id}: ${record.name}`);
    } else {
      const words = ubi.volumes.map(({ id, record }) => (flags.has('-numeric') ? id : record.name));
      env.set(variable, words.join(' '));
    }
    return 0;
  },
});

export const ubi = defineCommand({
  name: 'ubi',
  summary: 'manage UBI volumes on raw flash',
  exactSubcommands: true,
  subcommands: [part, detach, info, list, ...volumeCommands],
  run(firmware, args) {
    if (args.length === 0) return USAGE;
    attachedUbi(firmware);
    return seeUsage(firmware);
  },
});
