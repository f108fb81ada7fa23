import { attempt, BoardError } from '../../../lib/errors.ts';
import { hexdump } from '../../../lib/hexdump.ts';
import { alignDown, alignUp, hex } from '../../../lib/numbers.ts';
import { parseHex, parseStrict } from '../../../lib/parse-number.ts';
import { defineSlot } from '../../../lib/slots.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import { injectBitError, TortureFailure, tortureBlock } from '../../storage/mtd/nand-diagnostics.ts';
import { readRawPage } from '../../storage/mtd/nand-transfer.ts';
import { heedInterrupt } from './interrupt.ts';
import { currentNand } from './nand-device.ts';

const OOB_LINE_BYTES = 8;
/** The spaces with which `hexdump` fills up a short line, before its text. */
const LINE_FILLING = / {2,}(?= {2}.{1,8}\n)/;

const LAST_DUMPED = defineSlot(() => 0);

export const dump = defineCommand({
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
    const raw = readRawPage(flash, page);
    slots.set(LAST_DUMPED, page);
    console.println(`\nPage at offset ${hex(page, 8)} dump:`);
    if (!word.includes('.oob')) console.print(hexdump(page, raw.subarray(0, flash.pageSize)));
    console.println('\nOOB:');
    const spare = raw.subarray(flash.pageSize);
    for (let at = 0; at < spare.length; at += OOB_LINE_BYTES) {
      const line = hexdump(at, spare.subarray(at, at + OOB_LINE_BYTES));
      console.print(line.replace(LINE_FILLING, ''));
    }
    return 1;
  },
});

export const biterr = defineCommand({
  name: 'biterr',
  summary: 'flip a bit, by erasing its block and writing it back with the old ECC',
  usage: '<offset> <bit>',
  run(firmware, args) {
    const flash = currentNand(firmware).use();
    if (args.length !== 2) return USAGE;
    const [offset = 0, bit = 0] = args.map(parseHex);
    if (bit > 7) throw new BoardError('bit position 0 to 7 is allowed');
    const flip = `Flip data at 0x${hex(offset)} with xor 0x${hex(1 << bit, 2)} (bit=${bit})`;
    injectBitError(flash, offset, bit, (byte) => firmware.console.println(`${flip} to value=0x${hex(byte, 2)}`));
    return 0;
  },
});

export const torture = defineCommand({
  name: 'torture',
  summary: 'test blocks with three patterns, which destroys their data',
  usage: '<offset> [<size>]',
  async run(firmware, [offsetText, sizeText]) {
    const { console } = firmware;
    const chip = currentNand(firmware);
    const flash = chip.use();
    const { eraseSize } = flash;
    if (offsetText === undefined) return USAGE;
    const offset = parseStrict(offsetText, 16);
    if (offset === undefined) throw new BoardError('Offset is not a valid number');
    const size = sizeText === undefined ? eraseSize : parseStrict(sizeText, 16);
    if (size === undefined) throw new BoardError('Size is not a valid number');
    if (offset + size > flash.size) throw new BoardError('Arguments beyond end of NAND');

    const start = alignDown(offset, eraseSize);
    const end = alignUp(offset + size, eraseSize);
    const range = `offset 0x${hex(start)} size 0x${hex(end - start)} (block size 0x${hex(eraseSize)})`;
    console.println(`\nNAND torture: device ${chip.seq} ${range}`);
    let passed = 0;
    let failed = 0;
    for (let block = start; block < end; block += eraseSize) {
      await heedInterrupt(firmware);
      const failure = attempt(() => tortureBlock(flash, block));
      if (failure instanceof TortureFailure) {
        console.println(`nand${chip.seq}: ${failure.message}: ${failure.errno}\n  block at 0x${hex(block)} failed`);
        failed++;
      } else if (failure) {
        throw failure;
      } else {
        passed++;
      }
    }
    console.println(` Passed: ${passed}, failed: ${failed}`);
    return failed > 0 ? 1 : 0;
  },
});
