import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import { MMC } from '../../../drivers/block/mmc.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { parseHex, scanNumber } from '../../../lib/parse-number.ts';
import { type Command, defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import type { Extent } from '../../storage/block/block-volume.ts';
import { pastTheCard } from '../../storage/block/mmc.ts';
import { findPartition, forceTable, tableOf } from '../../storage/partitions/partitions.ts';
import { EMMC_COMMANDS } from './mmc-boot.ts';
import { type Card, CURRENT_MMC, describeCard, openCard, requireAnyMmc } from './mmc-card.ts';
import { printPartitionMap } from './partition-map.ts';
import { readIntoRam, type Transfer, writeFromRam } from './raw.ts';

const MAX_HARDWARE_PARTITION = 7;
const PAST_TENSE = { read: 'read', write: 'written', erase: 'erased' };

/** Prints the line that frames a read, a write or an erase, and returns its status. */
function reportBlocks(
  { console }: Firmware,
  device: BlockDevice,
  verb: keyof typeof PAST_TENSE,
  { start, blockCount }: Extent,
  work: () => void,
): number {
  console.print(`MMC ${verb}: dev # ${device.number}, block # ${start}, count ${blockCount} ... `);
  const failure = attempt(() => {
    if (blockCount === 0) return;
    if (start + blockCount > device.blockCount) throw new BoardError(pastTheCard(device, start + blockCount));
    work();
  });
  const failed = failure instanceof BoardError;
  if (failed) console.println(failure.message);
  console.println(`${failed ? 0 : blockCount} blocks ${PAST_TENSE[verb]}: ${failed ? 'ERROR' : 'OK'}`);
  return Number(failed);
}

function transferCommand(name: 'read' | 'write', summary: string, transfer: Transfer): Command {
  return defineCommand({
    name,
    summary,
    usage: '<address> <block> <count>',
    minArgs: 3,
    maxArgs: 3,
    run(firmware, args) {
      const [address = 0, start = 0, blockCount = 0] = args.map(parseHex);
      const { device } = openCard(firmware);
      const work = (): void => transfer(firmware, device, address, start, blockCount);
      return reportBlocks(firmware, device, name, { start, blockCount }, work);
    },
  });
}

const erase = defineCommand({
  name: 'erase',
  summary: 'set blocks, or a whole partition, to zero',
  usage: ['<block> <count>', '<partition name>'],
  minArgs: 1,
  maxArgs: 2,
  run(firmware, [first = '', count]) {
    const { device } = openCard(firmware);
    const extent =
      count === undefined
        ? findPartition(device, first, tableOf(firmware, device))
        : { start: parseHex(first), blockCount: parseHex(count) };
    if (!extent) return 1;
    return reportBlocks(firmware, device, 'erase', extent, () => device.erase(extent.start, extent.blockCount));
  },
});

const dev = defineCommand({
  name: 'dev',
  summary: 'choose the current device and its hardware partition: 0 unless given, 1 and 2 to boot from',
  usage: '[<dev> [<hardware partition> [<ignored speed mode>]]]',
  maxArgs: 3,
  run(firmware, args) {
    const { console, slots } = firmware;
    const numbers: number[] = [];
    for (const [index, text] of args.slice(0, 2).entries()) {
      const { value, rest } = scanNumber(text, 10);
      if (rest !== '') {
        console.println(`Invalid ${index ? 'part' : 'device'} number '${text}'`);
        return USAGE;
      }
      numbers.push(Number(value));
    }
    const [number = slots.get(CURRENT_MMC), area = 0] = numbers;
    if (area > MAX_HARDWARE_PARTITION) {
      throw new BoardError(`#part_num shouldn't be larger than ${MAX_HARDWARE_PARTITION}`);
    }
    const { slot } = rescanCard(firmware, number);
    const switched = slot.select(area);
    console.println(`switch to partitions #${area}, ${switched ? 'OK' : 'ERROR'}`);
    if (!switched) return 1;
    slots.set(CURRENT_MMC, number);
    return console.println(`mmc${number}${slot.isEmmc ? `(part ${area})` : ''} is current device`);
  },
});

/** Starts the card afresh, which selects its user area. */
function rescanCard(firmware: Firmware, number?: number): Card {
  openCard(firmware, number).slot.select(0);
  const card = openCard(firmware, number);
  forceTable(firmware, card.device);
  return card;
}

const list = defineCommand({
  name: 'list',
  summary: 'list the slots, and the kind of card in each',
  maxArgs: 0,
  run(firmware) {
    requireAnyMmc(firmware);
    for (const controller of firmware.devices.list(MMC)) {
      const slot = controller.use();
      const kind = slot.open(0) ? ` (${slot.isEmmc ? 'eMMC' : 'SD'})` : '';
      firmware.console.println(`${controller.name}: ${controller.seq}${kind}`);
    }
  },
});

export const mmcinfo = defineCommand({
  name: 'mmcinfo',
  summary: 'describe the current SD card or eMMC',
  maxArgs: 0,
  run: (firmware) => firmware.console.println(describeCard(openCard(firmware))),
});

export const mmc = defineCommand({
  name: 'mmc',
  summary: 'use SD cards and eMMC',
  details: 'Addresses, blocks and counts are hexadecimal; device numbers are decimal.',
  subcommands: [
    list,
    dev,
    { ...mmcinfo, name: 'info' },
    defineCommand({
      name: 'part',
      summary: 'print the partition table',
      maxArgs: 0,
      run: (firmware) => printPartitionMap(firmware, openCard(firmware).device),
    }),
    defineCommand({
      name: 'rescan',
      summary: 'look for the card again',
      maxArgs: 0,
      run: (firmware) => void rescanCard(firmware),
    }),
    transferCommand('read', 'read blocks into memory', readIntoRam),
    transferCommand('write', 'write memory to blocks', writeFromRam),
    erase,
    ...EMMC_COMMANDS,
  ],
});
