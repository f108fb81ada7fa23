import { MMC_AREAS } from '../../../drivers/block/mmc.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { parseDecimal } from '../../../lib/parse-number.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import { openCard } from './mmc-card.ts';

/** By the value of BOOT_PARTITION_ENABLE; 3 to 6 are reserved. */
const BOOT_SOURCES = ['default', 'boot0', 'boot1', '', '', '', '', 'user'];
const AREA_NAMES: readonly string[] = MMC_AREAS.map(({ label }) => label);

function parseField(text: ByteString, names: readonly string[]): number {
  const value = /^\d/.test(text) ? parseDecimal(text) : names.indexOf(text);
  if (!names[value]) throw new BoardError(`'${text}' is none of ${names.filter(Boolean).join(', ')}, or their numbers`);
  return value;
}

export const partconf = defineCommand({
  name: 'partconf',
  summary: "show or set an eMMC's PARTITION_CONFIG register",
  usage: ['<dev> [<variable>]', '<dev> <acknowledge> <boot partition> <access>'],
  details: [
    'The boot partition is 0 for none, 1 or boot0, 2 or boot1, 7 or user; <variable> is set to it.',
    '<access> selects a hardware partition, as mmc dev does.',
  ].join('\n'),
  minArgs: 1,
  maxArgs: 4,
  run(firmware, [dev = '', ...args]) {
    if (args.length === 2) return USAGE;
    const { slot } = openCard(firmware, parseDecimal(dev));
    if (!slot.isEmmc) throw new BoardError('PARTITION_CONFIG only exists on eMMC', 'EOPNOTSUPP');
    const [first, bootText, accessText] = args;
    if (first !== undefined && bootText !== undefined && accessText !== undefined) {
      const [partition, access] = [parseField(bootText, BOOT_SOURCES), parseField(accessText, AREA_NAMES)];
      slot.bootConfig = { acknowledge: parseDecimal(first) % 2 === 1, partition };
      return slot.select(access) ? 0 : 1;
    }
    const { acknowledge, partition } = slot.bootConfig;
    if (first !== undefined) firmware.env.setHex(first, partition);
    const lines = [
      'EXT_CSD[179], PARTITION_CONFIG:',
      `BOOT_ACK: 0x${Number(acknowledge)}`,
      `BOOT_PARTITION_ENABLE: 0x${partition} (${BOOT_SOURCES[partition]})`,
      `PARTITION_ACCESS: 0x${slot.selected} (${AREA_NAMES[slot.selected]})`,
    ];
    return firmware.console.println(lines.join('\n'));
  },
});

export const wp = defineCommand({
  name: 'wp',
  summary: "write-protect the current eMMC's boot partitions until the next reset",
  maxArgs: 0,
  run(firmware) {
    const { slot } = openCard(firmware);
    if (!slot.isEmmc) throw new BoardError('It is not an eMMC device', 'EOPNOTSUPP');
    slot.protectBoot();
    firmware.console.println('boot areas protected');
  },
});
