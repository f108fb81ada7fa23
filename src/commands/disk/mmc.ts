import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import { MMC } from '../../../drivers/block/mmc.ts';
import { attempt, BoardError, SilentFailure } from '../../../lib/errors.ts';
import { parseHex, scanNumber } from '../../../lib/parse-number.ts';
import { type Command, defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import type { BlockSpan } from '../../storage/block/block-volume.ts';
import { pastTheCard } from '../../storage/block/mmc.ts';
import { findPartition, forceTable, tableOf } from '../../storage/partitions/partitions.ts';
import { EMMC_COMMANDS } from './mmc-boot.ts';
import { type Card, CURRENT_MMC, describeCard, openCard, requireAnyMmc } from './mmc-card.ts';
import { printPartitionMap } from './partition-map.ts';
import { readIntoRam, type Transfer, writeFromRam } from './raw.ts';

const MAX_HARDWARE_PARTITION = 7;
const PAST_TENSE = { read: 'read', write: 'written', erase: 'erased' };

interface BlockRequest extends BlockSpan {
  readonly verb: keyof typeof PAST_TENSE;
}

/** Does `work` within the line that U-Boot prints around a read, a write or an erase. */
function reportBlocks({ console }: Firmware, device: BlockDevice, request: BlockRequest, work: () => void): void {
  const { verb, start, blockCount } = request;
  console.print(`MMC ${verb}: dev # ${device.number}, block # ${start}, count ${blockCount} ... `);
  const failure = attempt(() => {
    if (blockCount === 0) return;
    if (start + blockCount > device.blockCount) throw new BoardError(pastTheCard(device, start + blockCount));
    work();
  });
  if (failure instanceof BoardError) {
    console.println(failure.message);
    throw new BoardError(`0 blocks ${PAST_TENSE[verb]}: ERROR`, failure.code);
  }
  console.println(`${blockCount} blocks ${PAST_TENSE[verb]}: OK`);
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
      const work = (): void => transfer(firmware, device, address, { start, blockCount });
      reportBlocks(firmware, device, { verb: name, start, blockCount }, work);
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
    const span =
      count === undefined
        ? findPartition(device, first, tableOf(firmware, device))
        : { start: parseHex(first), blockCount: parseHex(count) };
    if (!span) throw new SilentFailure(`${device.name} has no partition '${first}'`, 'ENOENT');
    const { start, blockCount } = span;
    reportBlocks(firmware, device, { verb: 'erase', start, blockCount }, () => device.erase(start, blockCount));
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
        console.println(`Invalid ${index === 0 ? 'device' : 'part'} number '${text}'`);
        return USAGE;
      }
      numbers.push(Number(value));
    }
    const [number = slots.get(CURRENT_MMC), area = 0] = numbers;
    if (area > MAX_HARDWARE_PARTITION) {
      throw new BoardError(`#part_num shouldn't be larger than ${MAX_HARDWARE_PARTITION}`);
    }
    const { slot } = rescanCard(firmware, number);
    const failure = attempt(() => slot.select(area));
    if (failure instanceof SilentFailure) throw new BoardError(`switch to partitions #${area}, ERROR`, failure.code);
    if (failure) throw failure;
    console.println(`switch to partitions #${area}, OK`);
    slots.set(CURRENT_MMC, number);
    const part = slot.isEmmc ? `(part ${area})` : '';
    console.println(`mmc${number}${part} is current device`);
    return 0;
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
      const kind = slot.isEmmc ? 'eMMC' : 'SD';
      const card = slot.open(0) ? ` (${kind})` : '';
      firmware.console.println(`${controller.name}: ${controller.seq}${card}`);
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
      run(firmware) {
        rescanCard(firmware);
      },
    }),
    transferCommand('read', 'read blocks into memory', readIntoRam),
    transferCommand('write', 'write memory to blocks', writeFromRam),
    erase,
    ...EMMC_COMMANDS,
  ],
});
