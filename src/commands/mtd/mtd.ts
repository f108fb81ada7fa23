import { attempt, BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { defineCommand } from '../../shell/command.ts';
import { badBlocksOf } from '../../storage/mtd/bad-blocks.ts';
import { nandOf } from '../../storage/mtd/chips.ts';
import { eraseBlock, type MtdEntry, openEntry, partitionsOf } from '../../storage/mtd/table.ts';
import { tryOnDevice } from '../failure.ts';
import { heedInterrupt } from './interrupt.ts';
import { completeEntry, entriesOf, requireEntry } from './mtd-entry.ts';
import { dump, read, write } from './mtd-transfer.ts';

const ONLY_NAND = 'Only NAND-based devices can have bad blocks';

function facts({ chip }: MtdEntry): string[] {
  const nand = nandOf(chip);
  const { eraseSize, writeSize, bitflipThreshold } = chip.open();
  // To U-Boot's driver model, a NAND chip is part of its controller.
  const controller = nand ? chip.device.parent : undefined;
  const device = controller ?? chip.device;
  const lines = [
    `device: ${device.name}`,
    `parent: ${device.parent?.name}`,
    `driver: ${device.driver.name}`,
    `path: ${device.node.path}`,
    `type: ${nand ? 'NAND' : 'NOR'} flash`,
    `block size: 0x${hex(eraseSize)} bytes`,
    `min I/O: 0x${hex(writeSize)} bytes`,
  ];
  if (nand) lines.push(`OOB size: ${nand.oobSize} bytes`, `OOB available: ${nand.ecc.free.length} bytes`);
  const code = nand?.ecc.code;
  if (code) {
    lines.push(
      `ECC strength: ${code.strength} bits`,
      `ECC step size: ${code.stepSize} bytes`,
      `bitflip threshold: ${bitflipThreshold} bits`,
    );
  }
  return lines;
}

function describePlace({ offset, size, name }: MtdEntry): string {
  return `0x${hex(offset, 12)}-0x${hex(offset + size, 12)} : "${name}"`;
}

const list = defineCommand({
  name: 'list',
  summary: 'describe every flash chip and its partitions',
  maxArgs: 0,
  run(firmware) {
    const { console } = firmware;
    const entries = entriesOf(firmware);
    console.println('List of MTD devices:');
    if (entries.length === 0) throw new BoardError('No MTD device found', 'ENODEV');
    for (const entry of entries.filter(({ whole }) => whole)) {
      console.println(`* ${entry.name}`);
      for (const line of [...facts(entry), describePlace(entry)]) console.println(`  - ${line}`);
      for (const part of partitionsOf(entries, entry.chip)) console.println(`\t  - ${describePlace(part)}`);
    }
  },
});

function checkAligned(offset: number, eraseSize: number): void {
  if (offset % eraseSize) throw new BoardError(`Offset not aligned with a block (0x${hex(eraseSize)})`);
}

const erase = defineCommand({
  name: 'erase',
  summary: 'erase whole blocks, skipping bad ones',
  usage: '<name> [<offset> [<size>]]',
  details: '.dontskipbad  erase bad blocks too, and their marks with them',
  minArgs: 1,
  maxArgs: 3,
  complete: completeEntry,
  async run(firmware, [name = '', ...numbers], { word }) {
    const { console } = firmware;
    const entry = requireEntry(firmware, name);
    const { eraseSize } = entry.chip.open();
    const [offset = 0, size = entry.size] = numbers.map(parseHex);
    checkAligned(offset, eraseSize);
    if (size % eraseSize) throw new BoardError(`Size not a multiple of a block (0x${hex(eraseSize)})`);
    // For an empty range at 0 this wraps around, as in U-Boot.
    const last = BigInt.asUintN(64, BigInt(offset + size) - 1n);
    console.println(`Erasing 0x${hex(offset, 8)} ... 0x${hex(last, 8)} (${size / eraseSize} eraseblock(s))`);
    const scrub = word.includes('.dontskipbad');
    for (let block = offset; block < offset + size; block += eraseSize) {
      await heedInterrupt(firmware);
      const reportSkip = (): void => console.println(`Skipping bad block at 0x${hex(block, 8)}`);
      const failure = tryOnDevice(firmware, 'check the range against mtd list', () => {
        if (eraseBlock(entry, block, { scrub }) === 'skipped') reportSkip();
      });
      if (failure && failure.code !== 'EIO') return 1;
      if (failure) reportSkip();
    }
    return 0;
  },
});

const bad = defineCommand({
  name: 'bad',
  summary: 'list the bad blocks',
  usage: '<name>',
  minArgs: 1,
  maxArgs: 1,
  complete: completeEntry,
  run(firmware, [name = '']) {
    const mtd = openEntry(requireEntry(firmware, name));
    firmware.console.println(mtd.type === 'nand' ? `MTD device ${name} bad blocks list:` : ONLY_NAND);
    for (const block of badBlocksOf(mtd)) firmware.console.println(`\t0x${hex(block, 8)}`);
  },
});

const markbad = defineCommand({
  name: 'markbad',
  summary: 'mark blocks as bad',
  usage: '<name> <offset>...',
  minArgs: 2,
  complete: completeEntry,
  run(firmware, [name = '', ...offsets]) {
    const mtd = openEntry(requireEntry(firmware, name));
    if (mtd.type !== 'nand') {
      firmware.console.println(ONLY_NAND);
      return;
    }
    for (const offset of offsets.map(parseHex)) {
      checkAligned(offset, mtd.eraseSize);
      const failure = attempt(() => mtd.markBad(offset));
      if (failure) throw new BoardError(`block 0x${hex(offset, 8)} NOT marked as bad! ERROR ${failure.errno}`);
      firmware.console.println(`block 0x${hex(offset, 8)} successfully marked as bad`);
    }
  },
});

export const mtd = defineCommand({
  name: 'mtd',
  summary: 'read, write and erase any raw flash, by the name of a chip or a partition',
  subcommands: [list, read, dump, write, erase, bad, markbad],
});
