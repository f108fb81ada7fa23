import type { BlobHeader } from '../../../dts/blob.ts';
import { explained } from '../../../dts/flat/error.ts';
import type { FlatReader } from '../../../dts/flat/reader.ts';
import type { Reservation } from '../../../dts/node.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseHex, scanNumber } from '../../../lib/parse-number.ts';
import { editFdt, readFdt } from '../../boot/working-fdt.ts';
import { USAGE } from '../../shell/command.ts';
import { onWorkingTree } from './subcommand.ts';

/** The specification's name for each field, and the version that introduced it. */
const FIELDS: readonly (readonly [label: string, field: keyof BlobHeader, since: number])[] = [
  ['magic', 'magic', 0],
  ['totalsize', 'totalSize', 0],
  ['off_dt_struct', 'structOffset', 0],
  ['off_dt_strings', 'stringsOffset', 0],
  ['off_mem_rsvmap', 'reservationsOffset', 0],
  ['version', 'version', 0],
  ['last_comp_version', 'lastCompatibleVersion', 0],
  ['boot_cpuid_phys', 'bootCpu', 2],
  ['size_dt_strings', 'stringsSize', 3],
  ['size_dt_struct', 'structSize', 17],
];

export const header = onWorkingTree({
  name: 'header',
  stem: 'h',
  summary: "show the blob's header, or put one field into a variable",
  usage: '[get <variable> <field>]',
  run({ ram, env, console }, address, args) {
    const fdt = readFdt(ram, address);
    if (args.length === 3) {
      const [verb = '', variable = '', wanted] = args;
      const field = FIELDS.find(([label]) => label === wanted)?.[1];
      if (!verb.startsWith('g') || !field) return 1;
      env.setHex(variable, fdt.header[field]);
      return 0;
    }
    for (const [label, field, since] of FIELDS) {
      if (fdt.header.version >= since) console.println(row(label, formatField(field, fdt.header[field])));
    }
    console.println(`${row('number mem_rsv', `0x${hex(readableReservations(fdt).length)}`)}\n`);
    return 0;
  },
});

/** Tabs bring the value to column 24. */
function row(label: string, value: string): string {
  return `${label}:${'\t'.repeat(3 - Math.floor((label.length + 1) / 8))}${value}`;
}

function formatField(field: keyof BlobHeader, value: number): string {
  if (field === 'version' || field === 'lastCompatibleVersion') return String(value);
  return field === 'totalSize' ? `0x${hex(value)} (${value})` : `0x${hex(value)}`;
}

function readableReservations(fdt: FlatReader): Reservation[] {
  const reservations = attempt(() => fdt.reservations());
  return reservations instanceof BoardError ? [] : reservations;
}

export const bootcpu = onWorkingTree({
  name: 'bootcpu',
  stem: 'boo',
  summary: 'set the boot CPU in the header',
  usage: '<id>',
  minArgs: 1,
  maxArgs: 1,
  run({ ram }, address, [id = '']) {
    editFdt(ram, address).setHeader({ bootCpu: parseHex(id) });
  },
});

export const rsvmem = onWorkingTree({
  name: 'rsvmem',
  stem: 'rs',
  summary: "show or change the blob's memory reservations",
  usage: ['print', 'add <address> <size>', 'delete <index>'],
  minArgs: 1,
  complete: (_, args) => (args.length === 1 ? ['print', 'add', 'delete'] : []),
  run({ ram, console }, address, [verb = '', ...operands]) {
    const fdt = editFdt(ram, address);
    const [first, size] = operands.map((operand) => scanNumber(operand, 16).value);
    if (verb.startsWith('p')) {
      console.println(`index\t\t   start\t\t    size\n${'-'.repeat(48)}`);
      for (const [index, entry] of readableReservations(fdt).entries()) {
        console.println(`    ${hex(index)}\t${hex(entry.address, 16)}\t${hex(entry.size, 16)}`);
      }
    } else if (verb.startsWith('a') && first !== undefined && size !== undefined) {
      explained('libfdt fdt_add_mem_rsv(): ', () => fdt.addReservation({ address: first, size }));
    } else if (verb.startsWith('d') && first !== undefined) {
      explained('libfdt fdt_del_mem_rsv(): ', () => fdt.deleteReservation(Number(first)));
    } else {
      return USAGE;
    }
    return 0;
  },
});
