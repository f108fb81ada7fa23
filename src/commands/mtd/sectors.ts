import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseDecimal, parseStrict } from '../../../lib/parse-number.ts';
import { USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type Bank, type BankSectors, banks, sectorsOf, wholeSectors } from '../../storage/mtd/banks.ts';
import { MtdidsNotSet, partitionArgument } from './variables.ts';

export const SECTOR_FORMS = [
  '<start> <end>',
  '<start> +<length>',
  '<bank>:<first>[-<last>]',
  'bank <bank>',
  'nor<n>,<partition number>',
  'all',
];

export interface Selection extends BankSectors {
  /** How U-Boot announces them. It has none for a range of addresses. */
  readonly title?: string;
}

export function requireBanks(firmware: Firmware): Bank[] {
  const all = banks(firmware);
  if (all.length === 0) throw new BoardError('the board has no parallel NOR flash', 'ENODEV');
  return all;
}

export function bankNumbered(all: readonly Bank[], text: ByteString): Bank {
  const bank = all[parseDecimal(text) - 1];
  if (!bank) throw new BoardError(`Only FLASH Banks # 1 ... # ${all.length} supported`);
  return bank;
}

function wholeBank(bank: Bank): Selection {
  return { bank, sectors: sectorsOf(bank), title: `Flash Bank # ${bank.number}` };
}

/** `<start> <end>` or `<start> +<length>`. */
function byAddresses(all: readonly Bank[], startText: ByteString, secondText: ByteString): Selection[] {
  const isLength = secondText.startsWith('+');
  const address = parseStrict(startText, 16);
  const second = parseStrict(isLength ? secondText.slice(1) : secondText, 16);
  if (address === undefined || second === undefined) throw new BoardError('Bad address format');
  const size = isLength ? second : second + 1 - address;
  return wholeSectors(all, { address, size }, { roundUp: isLength });
}

/** `<bank>:<first>[-<last>]`. */
function byNumbers(all: readonly Bank[], text: ByteString): Selection {
  const [, number, first, last = first] = /^(\d+):(\d+)(?:-(\d+))?$/.exec(text) ?? [];
  const bank = all[Number(number) - 1];
  const sectors = bank ? sectorsOf(bank).slice(Number(first), Number(last) + 1) : [];
  const wanted = Number(last) - Number(first) + 1;
  if (!bank || sectors.length === 0 || sectors.length !== wanted) throw new BoardError('Bad sector specification');
  return { bank, sectors, title: `Flash Sectors ${first}-${last} in Bank # ${bank.number}` };
}

/** `nor<n>,<partition number>`. Without `mtdids` there is no such form. */
function byPartition(firmware: Firmware, all: readonly Bank[], text: ByteString): Selection[] | typeof USAGE {
  const listed = attempt(() => partitionArgument(firmware, text, 'nor'));
  if (listed instanceof MtdidsNotSet) return USAGE;
  if (listed instanceof BoardError) throw listed;
  const bank = all.find(({ path }) => path === listed.layout.chip.device.node.path);
  if (!bank) throw new BoardError(`${text} is not on parallel NOR flash`);
  const range = { address: bank.address + listed.partition.offset, size: listed.partition.size };
  const span = `0x${hex(range.address, 8)} - 0x${hex(range.address + range.size - 1, 8)}`;
  return [{ bank, sectors: sectorsOf(bank, range), title: `Flash Partition ${text}, bank ${bank.number}, ${span}` }];
}

/** Reads arguments in one of `SECTOR_FORMS`. */
export function selectSectors(firmware: Firmware, args: readonly ByteString[]): Selection[] | typeof USAGE {
  const [first = '', second] = args;
  const all = requireBanks(firmware);
  if (first === 'all') return all.map(wholeBank);
  if (first.includes(':')) return [byNumbers(all, first)];
  if (second === undefined) return /^nor\d/.test(first) ? byPartition(firmware, all, first) : USAGE;
  if (first === 'bank') return [wholeBank(bankNumbered(all, second))];
  return byAddresses(all, first, second);
}
