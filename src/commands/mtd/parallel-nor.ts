import { BUFFER_SIZE } from '../../../drivers/parallel-nor/protocol.ts';
import { hex, KiB, MiB } from '../../../lib/numbers.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type Bank, PROTECTION, sectorsOf } from '../../storage/mtd/banks.ts';
import { heedInterrupt } from './interrupt.ts';
import { bankNumbered, isProtected, requireBanks, SECTOR_FORMS, type Selection, selectSectors } from './sectors.ts';

const SECTORS_PER_LINE = 5;

function describe(firmware: Firmware, bank: Bank): string {
  const { width, manufacturer, device, size } = bank.flash.identity;
  const sectors = sectorsOf(bank).map((sector, index) => {
    const mark = isProtected(firmware, bank, sector) ? 'RO' : '  ';
    return `${index % SECTORS_PER_LINE ? '' : '\n'}  ${hex(sector, 8).toUpperCase()}   ${mark} `;
  });
  const amount = size < MiB ? `${size / KiB} kB` : `${size / MiB} MB`;
  return [
    `Bank # ${bank.number}: CFI conformant flash (${width * 8} x ${width * 8})  Size: ${amount} in ${sectors.length} Sectors`,
    `  Intel Extended command set, Manufacturer ID: 0x${hex(manufacturer, 2).toUpperCase()}, Device ID: 0x${hex(device, 4).toUpperCase()}`,
    `  Buffer size: ${BUFFER_SIZE} bytes`,
    `\n  Sector Start Addresses:${sectors.join('')}`,
  ].join('\n');
}

/** U-Boot counts the sectors of a range of addresses, and only announces those of the other forms. */
function reportCount({ console }: Firmware, verb: string, selections: readonly Selection[]): void {
  const count = selections.reduce((sum, { sectors, title }) => sum + (title ? 0 : sectors.length), 0);
  if (count > 0) console.println(`${verb} ${count} sectors`);
}

export const flinfo = defineCommand({
  name: 'flinfo',
  summary: 'describe parallel NOR flash and its protected sectors',
  usage: '[<bank>]',
  maxArgs: 1,
  repeatable: true,
  run(firmware, [number]) {
    const all = requireBanks(firmware);
    for (const bank of number === undefined ? all : [bankNumbered(all, number)])
      firmware.console.println(`\n${describe(firmware, bank)}`);
  },
});

export const protect = defineCommand({
  name: 'protect',
  summary: 'keep erase and cp from sectors of parallel NOR flash, until the next reset',
  usage: SECTOR_FORMS.map((form) => `on|off ${form}`),
  minArgs: 2,
  maxArgs: 3,
  complete: () => ['on', 'off'],
  run(firmware, [setting, ...args]) {
    const selections = (setting === 'on' || setting === 'off') && selectSectors(firmware, args);
    if (!selections) return USAGE;
    const verb = setting === 'on' ? 'Protect' : 'Un-Protect';
    for (const { sectors, title } of selections) {
      if (title) firmware.console.println(`${verb} ${title}`);
      for (const sector of sectors) firmware.slots.get(PROTECTION).set(sector, setting === 'on');
    }
    reportCount(firmware, `${verb}ed`, selections);
    return 0;
  },
});

export const erase = defineCommand({
  name: 'erase',
  summary: 'erase the sectors of parallel NOR flash that are not protected',
  usage: SECTOR_FORMS,
  details: '<end> is the last address of a sector; +<length> is rounded up to one.',
  minArgs: 1,
  maxArgs: 2,
  async run(firmware, args) {
    const { console } = firmware;
    const selections = selectSectors(firmware, args);
    if (!selections) return USAGE;
    for (const { bank, sectors, title } of selections) {
      const open = sectors.filter((sector) => !isProtected(firmware, bank, sector));
      const kept = sectors.length - open.length;
      console.println(
        `${title ? `Erase ${title} ` : ''}${kept ? `- Warning: ${kept} protected sectors will not be erased!` : ''}`,
      );
      for (const sector of open) {
        await heedInterrupt(firmware);
        bank.flash.erase(sector - bank.address, bank.flash.eraseSize);
        console.print('.');
      }
      console.println(' done');
    }
    reportCount(firmware, 'Erased', selections);
    return 0;
  },
});
