import type { Range } from '../../../dts/node.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseDecimal, parseStrict } from '../../../lib/parse-number.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type Bank, banks, PROTECTION, sectorsOf } from '../../storage/mtd/banks.ts';
import { partitionArgument } from './layout.ts';

export const SECTOR_FORMS = [
  '<start> <end>',
  '<start> +<length>',
  '<bank>:<first>[-<last>]',
  'bank <bank>',
  'nor<n>,<partition number>',
  'all',
];

/** Sectors of one bank. `title` is how U-Boot announces them; it has none for a range of addresses. */
export interface Selection {
  readonly bank: Bank;
  readonly sectors: readonly number[];
  readonly title?: string;
}

/** As on a board, the sectors of the environment are protected from the start. */
export function isProtected({ slots, profile }: Firmware, bank: Bank, sector: number): boolean {
  const holdsEnvironment = (): boolean =>
    profile.envConfigs.some(({ location, places, size }) =>
      places.some(({ device, offset }) => {
        const address = bank.address + offset + (offset < 0 ? bank.size : 0);
        return (
          location === 'Flash' &&
          device === bank.path &&
          address < sector + bank.flash.eraseSize &&
          sector < address + size
        );
      }),
    );
  return slots.get(PROTECTION).get(sector) ?? holdsEnvironment();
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

export const contains = (range: Range, address: number): boolean =>
  address >= range.address && address < range.address + range.size;

function byAddresses(all: readonly Bank[], startText: ByteString, endText: ByteString): Selection[] {
  const rounded = endText.startsWith('+');
  const [address, second] = [startText, endText.slice(Number(rounded))].map((text) => parseStrict(text, 16));
  if (address === undefined || second === undefined) throw new BoardError('Bad address format');
  const end = rounded ? address + second : second + 1;
  const [first, last] = [address, end - 1].map((at) => all.find((bank) => contains(bank, at)));
  if (!first || !last || end <= address) throw new BoardError('Error: start and/or end address not on sector boundary');
  if (!rounded && (end - last.address) % last.flash.eraseSize)
    throw new BoardError('Error: end address not on sector boundary');
  if ((address - first.address) % first.flash.eraseSize)
    throw new BoardError('Error: start address not on sector boundary');
  return all
    .map((bank) => ({ bank, sectors: sectorsOf(bank, { address, size: end - address }) }))
    .filter(({ sectors }) => sectors.length);
}

function byNumbers(all: readonly Bank[], text: ByteString): Selection {
  const [, number, first, last = first] = /^(\d+):(\d+)(?:-(\d+))?$/.exec(text) ?? [];
  const bank = all[Number(number) - 1];
  const sectors = bank ? sectorsOf(bank).slice(Number(first), Number(last) + 1) : [];
  if (!bank || sectors.length === 0 || sectors.length !== Number(last) - Number(first) + 1)
    throw new BoardError('Bad sector specification');
  return { bank, sectors, title: `Flash Sectors ${first}-${last} in Bank # ${bank.number}` };
}

function byPartition(firmware: Firmware, all: readonly Bank[], text: ByteString): Selection | undefined {
  const found = partitionArgument(firmware, text, 'nor');
  if (!found) return undefined;
  const bank = all.find(({ path }) => path === found.layout.chip.device.node.path);
  if (!bank) throw new BoardError(`${text} is not on parallel NOR flash`);
  const range = { address: bank.address + found.partition.offset, size: found.partition.size };
  const span = `0x${hex(range.address, 8)} - 0x${hex(range.address + range.size - 1, 8)}`;
  return { bank, sectors: sectorsOf(bank, range), title: `Flash Partition ${text}, bank ${bank.number}, ${span}` };
}

/** Undefined if the arguments are none of `SECTOR_FORMS`. */
export function selectSectors(
  firmware: Firmware,
  [first = '', second]: readonly ByteString[],
): Selection[] | undefined {
  const all = requireBanks(firmware);
  const whole = (bank: Bank): Selection => ({ bank, sectors: sectorsOf(bank), title: `Flash Bank # ${bank.number}` });
  if (first === 'all') return all.map(whole);
  if (first.includes(':')) return [byNumbers(all, first)];
  if (second !== undefined)
    return first === 'bank' ? [whole(bankNumbered(all, second))] : byAddresses(all, first, second);
  const partition = /^nor\d/.test(first) ? byPartition(firmware, all, first) : undefined;
  return partition && [partition];
}
