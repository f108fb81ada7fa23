import type { Device } from '../../../drivers/model/driver.ts';
import { NAND, type NandFlash } from '../../../drivers/nand/flash.ts';
import { hasSmallPages } from '../../../drivers/nand/geometry.ts';
import { attempt } from '../../../lib/errors.ts';
import { hex, KiB } from '../../../lib/numbers.ts';
import { parseDecimal, parseHex } from '../../../lib/parse-number.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { badBlocksOf } from '../../storage/mtd/bad-blocks.ts';
import { CURRENT_NAND, currentNand, NO_DEVICES, publishGeometry, switchNand } from './nand-device.ts';
import { biterr, dump, torture } from './nand-diagnostics.ts';
import { erase, scrub } from './nand-erase.ts';
import { read, write } from './nand-transfer.ts';

/** The bits by which U-Boot shows how its driver treats a chip. */
const OPTION = { WAITS_AFTER_READ: 0x100, NO_SUBPAGE_WRITE: 0x200, SUBPAGE_READ: 0x1000, MARK_IN_SECOND_PAGE: 0x8000 };

function optionBits(flash: NandFlash): number {
  const small = hasSmallPages(flash);
  const hasSubpages = flash.subpageSize < flash.pageSize;
  let bits = 0;
  if (small) bits |= OPTION.WAITS_AFTER_READ;
  if (!hasSubpages) bits |= OPTION.NO_SUBPAGE_WRITE;
  if (hasSubpages && !small) bits |= OPTION.SUBPAGE_READ;
  return bits;
}

function describe({ console, env }: Firmware, device: Device<NandFlash>): void {
  const flash = device.use();
  const tableOptions = hasSmallPages(flash) ? 0 : OPTION.MARK_IN_SECOND_PAGE;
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
    `  options       0x${hex(optionBits(flash), 8)}`,
    `  bbt options   0x${hex(tableOptions, 8)}`,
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
    const { devices, console, slots } = firmware;
    if (number !== undefined) {
      // Like U-Boot, it says nothing of a chip that is not there, and succeeds.
      const chosen = devices.find(NAND, parseDecimal(number));
      if (chosen) switchNand(firmware, chosen);
      return;
    }
    const current = devices.find(NAND, slots.get(CURRENT_NAND));
    if (current) {
      console.println();
      describe(firmware, current);
    } else {
      console.println(NO_DEVICES);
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
