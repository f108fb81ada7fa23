import { badBlocksOf } from '../../../drivers/flash/mtd.ts';
import type { Device } from '../../../drivers/model/driver.ts';
import { flipBit } from '../../../drivers/nand/ecc/code.ts';
import { NAND, type NandFlash } from '../../../drivers/nand/flash.ts';
import { hasSmallPages, pagesPerBlock, rawPageSize } from '../../../drivers/nand/geometry.ts';
import { isFilledWith } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { hexdump } from '../../../lib/hexdump.ts';
import { alignDown, alignUp, hex, KiB } from '../../../lib/numbers.ts';
import { parseDecimal, parseHex, parseStrict } from '../../../lib/parse-number.ts';
import { defineSlot } from '../../../lib/slots.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { heedInterrupt } from './interrupt.ts';
import { CURRENT_NAND, currentNand, NO_DEVICES, publishGeometry, switchNand } from './nand-device.ts';
import { erase, scrub } from './nand-erase.ts';
import { read, write } from './nand-transfer.ts';

/** The bits by which U-Boot shows how its driver treats a chip. */
const OPTION = { WAITS_AFTER_READ: 0x100, NO_SUBPAGE_WRITE: 0x200, SUBPAGE_READ: 0x1000, MARK_IN_SECOND_PAGE: 0x8000 };
const TORTURE_PATTERNS = [0xa5, 0x5a, 0x00];
const OOB_LINE_BYTES = 8;

const LAST_DUMPED = defineSlot(() => 0);

function describe({ console, env }: Firmware, device: Device<NandFlash>): void {
  const flash = device.use();
  const small = hasSmallPages(flash);
  const subpages = flash.subpageSize < flash.pageSize;
  const options =
    (small ? OPTION.WAITS_AFTER_READ : 0) | (subpages ? (small ? 0 : OPTION.SUBPAGE_READ) : OPTION.NO_SUBPAGE_WRITE);
  const row = (label: string, value = 0, unit = 'b'): string =>
    `  ${label.padEnd(14)}${String(value).padStart(8)} ${unit}`;
  const lines = [
    `Device ${device.seq}: nand${device.seq}, sector size ${flash.eraseSize / KiB} KiB`,
    row('Page size', flash.pageSize),
    row('OOB size', flash.oobSize),
    row('Erase size', flash.eraseSize),
    row('ecc strength', flash.ecc.code?.strength, 'bits'),
    row('ecc step size', flash.ecc.code?.stepSize),
    row('subpagesize', flash.subpageSize),
    `  options       0x${hex(options, 8)}`,
    `  bbt options   0x${hex(small ? 0 : OPTION.MARK_IN_SECOND_PAGE, 8)}`,
  ];
  console.println(lines.join('\n'));
  publishGeometry(env, flash);
}

const info = defineCommand({
  name: 'info',
  summary: 'describe every chip, and set nand_writesize, nand_oobsize and nand_erasesize',
  run(firmware) {
    firmware.console.println();
    for (const device of firmware.devices.list(NAND)) describe(firmware, device);
  },
});

const device = defineCommand({
  name: 'device',
  summary: 'show or choose the current chip',
  usage: '[<number>]',
  run(firmware, [number]) {
    const chosen = firmware.devices.find(
      NAND,
      number === undefined ? firmware.slots.get(CURRENT_NAND) : parseDecimal(number),
    );
    if (number === undefined) {
      firmware.console.println(chosen ? '' : NO_DEVICES);
      if (chosen) describe(firmware, chosen);
    } else if (chosen) {
      switchNand(firmware, chosen);
    }
  },
});

const bad = defineCommand({
  name: 'bad',
  summary: 'list the bad blocks',
  run(firmware) {
    const chip = currentNand(firmware);
    firmware.console.println(`\nDevice ${chip.seq} bad blocks:`);
    for (const block of badBlocksOf(chip.use())) firmware.console.println(`  0x${hex(block, 8)}`);
  },
});

const markbad = defineCommand({
  name: 'markbad',
  summary: 'mark blocks as bad',
  usage: '<offset>...',
  run(firmware, args) {
    const flash = currentNand(firmware).use();
    if (args.length === 0) return USAGE;
    let status = 0;
    for (const offset of args.map(parseHex)) {
      const failure = attempt(() => flash.markBad(offset));
      // U-Boot shows its status so far, not the cause.
      const outcome = failure ? `NOT marked as bad! ERROR ${status}` : 'successfully marked as bad';
      firmware.console.println(`block 0x${hex(offset, 8)} ${outcome}`);
      if (failure) status = 1;
    }
    return status;
  },
});

const dump = defineCommand({
  name: 'dump',
  stem: 'dump',
  repeatable: true,
  summary: "show a raw page; like U-Boot's, it ends with status 1",
  usage: '<offset>',
  details: '.oob  only its spare area',
  run(firmware, [offset], { word, repeated }) {
    const { console, slots } = firmware;
    const flash = currentNand(firmware).use();
    if (offset === undefined) return USAGE;
    const page = repeated ? slots.get(LAST_DUMPED) + flash.pageSize : alignDown(parseHex(offset), flash.pageSize);
    const raw = Buffer.alloc(rawPageSize(flash));
    flash.readRaw(page, raw);
    slots.set(LAST_DUMPED, page);
    console.println(`\nPage at offset ${hex(page, 8)} dump:`);
    if (!word.includes('.oob')) console.print(hexdump(page, raw.subarray(0, flash.pageSize)));
    console.println('\nOOB:');
    for (let at = 0; at < flash.oobSize; at += OOB_LINE_BYTES) {
      const line = raw.subarray(flash.pageSize + at, flash.pageSize + at + OOB_LINE_BYTES);
      console.print(hexdump(at, line).replace(/ {2,}(?= {2}.{1,8}\n)/, ''));
    }
    return 1;
  },
});

const biterr = defineCommand({
  name: 'biterr',
  summary: 'flip a bit, by erasing its block and writing it back with the old ECC',
  usage: '<offset> <bit>',
  run(firmware, args) {
    const flash = currentNand(firmware).use();
    if (args.length !== 2) return USAGE;
    const [offset = 0, bit = 0] = args.map(parseHex);
    if (bit > 7) throw new BoardError('bit position 0 to 7 is allowed');
    const block = alignDown(offset, flash.eraseSize);
    const pages = Array.from({ length: pagesPerBlock(flash) }, (_, index) => {
      const page = { start: block + index * flash.pageSize, raw: Buffer.alloc(rawPageSize(flash)) };
      flash.readRaw(page.start, page.raw);
      return page;
    });
    flash.erase(block);
    for (const { start, raw } of pages) {
      if (start === alignDown(offset, flash.pageSize)) {
        flipBit(raw, offset - start, bit);
        const value = hex(raw.readUInt8(offset - start), 2);
        firmware.console.println(
          `Flip data at 0x${hex(offset)} with xor 0x${hex(1 << bit, 2)} (bit=${bit}) to value=0x${value}`,
        );
      }
      if (!isFilledWith(raw, 0xff)) flash.writeRaw(start, raw);
    }
    return 0;
  },
});

/** Which step a block failed at, if it did. */
function tortureBlock(flash: NandFlash, block: number): string | undefined {
  const bytes = Buffer.alloc(flash.eraseSize);
  const holds = (value: number): boolean => !flash.read(block, bytes).uncorrectable && isFilledWith(bytes, value);
  for (const pattern of TORTURE_PATTERNS) {
    if (attempt(() => flash.erase(block)) || !holds(0xff)) return 'erase';
    if (attempt(() => flash.write(block, bytes.fill(pattern))) || !holds(pattern)) return 'write';
  }
  return undefined;
}

const torture = defineCommand({
  name: 'torture',
  summary: 'test blocks with three patterns, which destroys their data',
  usage: '<offset> [<size>]',
  async run(firmware, [offsetText, sizeText]) {
    const { console } = firmware;
    const chip = currentNand(firmware);
    const flash = chip.use();
    if (offsetText === undefined) return USAGE;
    const offset = parseStrict(offsetText, 16);
    const size = sizeText === undefined ? flash.eraseSize : parseStrict(sizeText, 16);
    if (offset === undefined || size === undefined)
      throw new BoardError(`${offset === undefined ? 'Offset' : 'Size'} is not a valid number`);
    if (offset + size > flash.size) throw new BoardError('Arguments beyond end of NAND');
    const [start, end] = [alignDown(offset, flash.eraseSize), alignUp(offset + size, flash.eraseSize)];
    console.println(
      `\nNAND torture: device ${chip.seq} offset 0x${hex(start)} size 0x${hex(end - start)} (block size 0x${hex(flash.eraseSize)})`,
    );
    let failed = 0;
    for (let block = start; block < end; block += flash.eraseSize) {
      await heedInterrupt(firmware);
      const step = tortureBlock(flash, block);
      if (!step) continue;
      failed++;
      console.println(
        `nand${chip.seq}: ${step}() failed for block at 0x${hex(block)}: -5\n  block at 0x${hex(block)} failed`,
      );
    }
    console.println(` Passed: ${(end - start) / flash.eraseSize - failed}, failed: ${failed}`);
    return failed ? 1 : 0;
  },
});

export const nand = defineCommand({
  name: 'nand',
  summary: 'read, write and erase raw NAND flash',
  exactSubcommands: true,
  subcommands: [info, device, read, write, erase, bad, dump, markbad, scrub, biterr, torture],
  run(firmware, args) {
    if (args.length > 0) currentNand(firmware);
    return USAGE;
  },
});
