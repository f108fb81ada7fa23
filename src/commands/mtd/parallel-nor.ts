import { BUFFER_SIZE } from '../../../drivers/parallel-nor/protocol.ts';
import { KiB, MiB, upperHex } from '../../../lib/numbers.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type Bank, eraseSector, sectorsOf } from '../../storage/mtd/banks.ts';
import { isProtected, setProtected } from '../../storage/mtd/protection.ts';
import { heedInterrupt } from './interrupt.ts';
import { bankNumbered, requireBanks, SECTOR_FORMS, type Selection, selectSectors } from './sectors.ts';

const SECTORS_PER_LINE = 5;

function describe(firmware: Firmware, bank: Bank): string {
  const { width, manufacturer, device, size } = bank.flash.identity;
  const sectors = sectorsOf(bank).map((sector, index) => {
    const lineBreak = index % SECTORS_PER_LINE === 0 ? '\n' : '';
    const mark = isProtected(firmware, bank, sector) ? 'RO' : '  ';
    return `${lineBreak}  ${upperHex(sector, 8)}   ${mark} `;
  });
  const bus = `${width * 8} x ${width * 8}`;
  const amount = size < MiB ? `${size / KiB} kB` : `${size / MiB} MB`;
  const ids = `Manufacturer ID: 0x${upperHex(manufacturer, 2)}, Device ID: 0x${upperHex(device, 4)}`;
  return [
    `Bank # ${bank.number}: CFI conformant flash (${bus})  Size: ${amount} in ${sectors.length} Sectors`,
    `  Intel Extended command set, ${ids}`,
    `  Buffer size: ${BUFFER_SIZE} bytes`,
    `\n  Sector Start Addresses:${sectors.join('')}`,
  ].join('\n');
}

/** U-Boot counts the sectors of a range of addresses, and only announces those of the other forms. */
function reportCount({ console }: Firmware, verb: string, selections: readonly Selection[]): void {
  const count = selections.filter(({ title }) => !title).flatMap(({ sectors }) => sectors).length;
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
    const shown = number === undefined ? all : [bankNumbered(all, number)];
    for (const bank of shown) firmware.console.println(`\n${describe(firmware, bank)}`);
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
    if (setting !== 'on' && setting !== 'off') return USAGE;
    const selections = selectSectors(firmware, args);
    if (selections === USAGE) return USAGE;
    const verb = setting === 'on' ? 'Protect' : 'Un-Protect';
    for (const { sectors, title } of selections) {
      if (title) firmware.console.println(`${verb} ${title}`);
      setProtected(firmware, sectors, setting === 'on');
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
    if (selections === USAGE) return USAGE;
    for (const { bank, sectors, title } of selections) {
      const open = sectors.filter((sector) => !isProtected(firmware, bank, sector));
      const kept = sectors.length - open.length;
      const heading = title ? `Erase ${title} ` : '';
      const warning = kept > 0 ? `- Warning: ${kept} protected sectors will not be erased!` : '';
      console.println(heading + warning);
      for (const sector of open) {
        await heedInterrupt(firmware);
        eraseSector(bank, sector);
        console.print('.');
      }
      console.println(' done');
    }
    reportCount(firmware, 'Erased', selections);
    return 0;
  },
});
