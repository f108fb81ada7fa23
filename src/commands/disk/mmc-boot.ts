import { MMC_AREAS, type MmcSlot } from '../../../drivers/block/mmc.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { parseDecimal } from '../../../lib/parse-number.ts';
import { type Command, defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { openCard } from './mmc-card.ts';

/** By the value of BOOT_PARTITION_ENABLE; 3 to 6 are reserved. */
const BOOT_SOURCES = ['default', 'boot0', 'boot1', '', '', '', '', 'user'];
const AREA_NAMES: readonly string[] = MMC_AREAS.map(({ label }) => label);

/** A field's value, given as a number or by its name. */
function parseField(text: ByteString, names: readonly string[]): number {
  const value = /^\d/.test(text) ? parseDecimal(text) : names.indexOf(text);
  if (!names[value]) throw new BoardError(`'${text}' is none of ${names.filter(Boolean).join(', ')}, or their numbers`);
  return value;
}

function openEmmc(firmware: Firmware, dev: ByteString, register: string): MmcSlot {
  const { slot } = openCard(firmware, parseDecimal(dev));
  if (!slot.isEmmc) throw new BoardError(`${register} only exists on eMMC`, 'EOPNOTSUPP');
  return slot;
}

function setPartitionConfig(slot: MmcSlot, [ackText = '', bootText = '', accessText = '']: ByteString[]): void {
  const partition = parseField(bootText, BOOT_SOURCES);
  const access = parseField(accessText, AREA_NAMES);
  slot.bootConfig = { acknowledge: parseDecimal(ackText) % 2 === 1, partition };
  slot.select(access);
}

function showPartitionConfig({ console, env }: Firmware, slot: MmcSlot, variable: ByteString | undefined): void {
  const { acknowledge, partition } = slot.bootConfig;
  if (variable !== undefined) env.setHex(variable, partition);
  const lines = [
    'EXT_CSD[179], PARTITION_CONFIG:',
    `BOOT_ACK: 0x${Number(acknowledge)}`,
    `BOOT_PARTITION_ENABLE: 0x${partition} (${BOOT_SOURCES[partition]})`,
    `PARTITION_ACCESS: 0x${slot.selected} (${AREA_NAMES[slot.selected]})`,
  ];
  console.println(lines.join('\n'));
}

const partconf = defineCommand({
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
    const slot = openEmmc(firmware, dev, 'PARTITION_CONFIG');
    if (args.length === 3) setPartitionConfig(slot, args);
    else showPartitionConfig(firmware, slot, args[0]);
    return 0;
  },
});

const bootbus = defineCommand({
  name: 'bootbus',
  summary: "set an eMMC's BOOT_BUS_CONDITIONS register",
  usage: '<dev> <width: 0 to 2> <keep after boot: 0 or 1> <timing: 0 to 2>',
  minArgs: 4,
  maxArgs: 4,
  run(firmware, [dev = '', ...fields]) {
    const [width = 0, retained = 0, mode = 0] = fields.map(parseDecimal);
    if (width > 2 || retained > 1 || mode > 2) return USAGE;
    openEmmc(firmware, dev, 'BOOT_BUS_WIDTH').setBootBus(width, retained, mode);
    firmware.console.println(`Set to BOOT_BUS_WIDTH = 0x${width}, RESET = 0x${retained}, BOOT_MODE = 0x${mode}`);
    return 0;
  },
});

const rstFunction = defineCommand({
  name: 'rst-function',
  summary: "enable (1) or disable (2) an eMMC's reset pin, once and for good",
  usage: '<dev> <value>',
  minArgs: 2,
  maxArgs: 2,
  run(firmware, [dev = '', text = '']) {
    const value = parseDecimal(text);
    if (value > 2) return USAGE;
    openEmmc(firmware, dev, 'RST_n_FUNCTION').setResetFunction(value);
    return 0;
  },
});

const wp = defineCommand({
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

export const EMMC_COMMANDS: readonly Command[] = [partconf, bootbus, rstFunction, wp];
