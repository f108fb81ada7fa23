import { parse } from 'node:path';
import type { DtNode } from '../../../dts/node.ts';
import { encodeUtf8 } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { GiB, hex } from '../../../lib/numbers.ts';
import { isRealBoard, socOf } from '../../profile/soc.ts';
import { defineCommand } from '../../shell/command.ts';
import type { Setup } from '../setup.ts';
import { repeatedFlag } from './flag.ts';
import { byName, WHOLE } from './kinds.ts';
import { defineOption, type OptionGroup, type OptionValues } from './option.ts';

const HIGHEST_STATUS = 255;

const OPTIONS = {
  /** Vendor commands to make known, by name, with their exit status. Each prints its arguments and does no more. */
  stubs: defineOption({
    kind: byName(WHOLE),
    flags: { stub: repeatedFlag('name[=status]: add a vendor command that only prints its arguments') },
    fromFlags: ({ stub }) => stub && Object.fromEntries(stub.map(parseStub)),
  }),
};

export type BootOptions = OptionValues<typeof OPTIONS>;

export const BOOTING: OptionGroup<BootOptions> = { heading: 'Booting', options: OPTIONS, apply: applyBoot };

function parseStub(text: string): [name: string, status: number] {
  const [, name, status = '0'] = /^([^=]+)(?:=(\d+))?$/.exec(text) ?? [];
  if (name === undefined) throw new BoardError(`--stub takes name or name=status, not '${text}'`);
  return [name, Number(status)];
}

function applyBoot({ stubs = {} }: BootOptions, setup: Setup): void {
  addStubs(stubs, setup);
  if (isRealBoard(setup.tree)) completeRealBoard(setup);
}

/** Supplies what the board's own firmware would know, and its tree does not say. */
function completeRealBoard(setup: Setup): void {
  const { ramBase, treeFolder } = socOf(setup.tree);
  if (ramBase !== undefined && !setup.tree.child('memory')) addMemory(setup.tree, ramBase, GiB);
  if (setup.treeFile === undefined) return;
  const name = encodeUtf8(parse(setup.treeFile).name);
  setup.defaultChanges.set('fdtfile', `${treeFolder}${name}.dtb`);
}

function addMemory(tree: DtNode, base: number, size: number): void {
  const cells = (count: number, value: number): number[] => (count === 1 ? [value] : [0, value]);
  const addressCells = tree.u32('#address-cells') ?? 2;
  const sizeCells = tree.u32('#size-cells') ?? 1;
  tree
    .ensureChild(`memory@${hex(base)}`)
    .setStrings('device_type', 'memory')
    .setCells('reg', ...cells(addressCells, base), ...cells(sizeCells, size));
}

function addStubs(stubs: Readonly<Record<string, number>>, setup: Setup): void {
  for (const [name, status] of Object.entries(stubs)) {
    if (!/^[^\s.=]+$/.test(name)) throw new BoardError(`'${name}' cannot be a stub's name: use one word without a dot`);
    if (!Number.isInteger(status) || status < 0 || status > HIGHEST_STATUS) {
      throw new BoardError(`the status of the stub ${name} must be from 0 to ${HIGHEST_STATUS}, not ${status}`);
    }
    const stub = defineCommand({
      name: encodeUtf8(name),
      summary: `a stub that prints its arguments and returns ${status}`,
      usage: '[<argument>...]',
      run({ console }, args, { word }) {
        console.println([word, ...args].join(' '));
        return status;
      },
    });
    setup.commands.push(stub);
  }
}
