import type { DtNode, Range } from '../dts/node.ts';
import { BoardError } from '../lib/errors.ts';
import { GiB, hex, MiB } from '../lib/numbers.ts';

/** For a tree without /memory. */
const DEFAULT_BANK = { address: 0, size: 256 * MiB };
/** For a real board's tree that gives only the base, and leaves the size for its firmware to measure. */
const UNMEASURED_SIZE = GiB;
/** Addresses are JavaScript numbers, which are exact well past this. */
const ADDRESS_LIMIT = 2 ** 48;

/** The RAM that the tree's memory nodes describe, in ascending order, with touching banks joined. */
export function ramBanks(tree: DtNode): [Range, ...Range[]] {
  const nodes = tree.children.filter((node) => /^memory(@|$)/.test(node.name) && node.enabled);
  const listed = nodes.flatMap((node) => {
    const ranges = node.reg();
    if (ranges.length || !node.has('reg')) return ranges;
    throw new BoardError(`${node.path}: reg does not match the root's #address-cells and #size-cells`);
  });
  const banks: Range[] = [];
  for (const { address, size } of listed.filter((bank) => bank.size > 0).sort((a, b) => a.address - b.address)) {
    if (address + size > ADDRESS_LIMIT) throw new BoardError(`/memory: RAM must end below 0x${hex(ADDRESS_LIMIT)}`);
    const last = banks.at(-1);
    if (!last || address > last.address + last.size) banks.push({ address, size });
    else banks[banks.length - 1] = { ...last, size: Math.max(last.size, address + size - last.address) };
  }
  const [first, ...others] = banks;
  if (first) return [first, ...others];
  const [unmeasured] = listed;
  return [unmeasured ? { address: unmeasured.address, size: UNMEASURED_SIZE } : DEFAULT_BANK];
}
