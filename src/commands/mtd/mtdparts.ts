import { attempt, BoardError, SilentFailure } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import {
  allPartitions,
  type ListedPartition,
  parseLayouts,
  requireLayout,
  requirePartition,
  withoutPartition,
  withPartitions,
} from '../../storage/mtd/layouts.ts';
import { type ChipIds, type ChipLayout, formatMtdparts } from '../../storage/mtd/mtdparts.ts';
import { MTDPARTS_NOT_SET, requireIds } from './variables.ts';

/** What the variables say. */
interface Partitioning {
  readonly ids: ChipIds;
  readonly layouts: readonly ChipLayout[];
  readonly current: ListedPartition | undefined;
}

/** Makes a partition the current one, or else the first. The choice is kept in variables. */
function select(
  { env }: Firmware,
  layouts: readonly ChipLayout[],
  wanted: (listed: ListedPartition) => boolean,
): ListedPartition | undefined {
  const all = allPartitions(layouts);
  const current = all.find(wanted) ?? all[0];
  env.set('partition', current?.id);
  env.set('mtddevnum', current && String(all.indexOf(current)));
  env.set('mtddevname', current?.partition.name);
  return current;
}

function readLayouts({ env }: Firmware, ids: ChipIds): ChipLayout[] {
  return parseLayouts(env.get('mtdparts') ?? '', ids);
}

/** Reads the variables, and brings those that name the current partition up to date. */
function load(firmware: Firmware): Partitioning {
  const { env, console } = firmware;
  const ids = requireIds(firmware);
  if (env.get('mtdparts') === undefined) console.println(MTDPARTS_NOT_SET);
  const layouts = readLayouts(firmware, ids);
  const empty = layouts.find(({ partitions }) => partitions.length === 0);
  if (empty) throw new SilentFailure(`mtdparts gives ${empty.id} no partitions`);
  const current = select(firmware, layouts, ({ id }) => id === env.get('partition'));
  return { ids, layouts, current };
}

function save(firmware: Firmware, layouts: readonly ChipLayout[], current: ListedPartition | undefined): void {
  firmware.env.set('mtdparts', formatMtdparts(layouts) || undefined);
  select(firmware, layouts, ({ partition }) => partition === current?.partition);
}

function list({ console, profile }: Firmware, { layouts, current }: Partitioning): void {
  for (const { id, chip, partitions } of layouts) {
    const heading = `device ${chip.name} <${id}>, # parts = ${partitions.length}`;
    console.println(`\n${heading}\n #: name\t\tsize\t\toffset\t\tmask_flags`);
    for (const [index, { name, size, offset, readOnly }] of partitions.entries()) {
      const label = `${String(index).padStart(2)}: ${name.padEnd(20)}`;
      console.println(`${label}0x${hex(size, 8)}\t0x${hex(offset, 8)}\t${readOnly ? 1 : 0}`);
    }
  }
  if (current) {
    const { name, size, offset } = current.partition;
    console.println(`\nactive partition: ${current.id} - (${name}) 0x${hex(size, 8)} @ 0x${hex(offset, 8)}`);
  } else {
    console.println('no partitions defined');
  }
  const { mtdids = '', mtdparts = '' } = profile.mtdLayout;
  console.println(`\ndefaults:\nmtdids  : ${mtdids}\nmtdparts: ${mtdparts}`);
}

const add = defineCommand({
  name: 'add',
  summary: 'add a partition; without an offset it follows the last one',
  usage: '<chip> <size>[@<offset>] <name> [ro]',
  minArgs: 3,
  maxArgs: 4,
  run(firmware, [chip = '', place, name, flag = '']) {
    const { ids, layouts, current } = load(firmware);
    const target = requireLayout(layouts, ids, chip);
    save(firmware, withPartitions(layouts, target, `${place}(${name})${flag}`), current);
  },
});

const del = defineCommand({
  name: 'del',
  summary: 'delete a partition',
  usage: '<partition>',
  minArgs: 1,
  maxArgs: 1,
  run(firmware, [text = '']) {
    const { layouts, current } = load(firmware);
    const listed = attempt(() => requirePartition(layouts, text));
    if (listed instanceof BoardError) throw new BoardError(`${listed.message}\npartition ${text} not found`);
    if (listed.id === current?.id) firmware.console.println('current partition deleted, resetting current to 0');
    save(firmware, withoutPartition(layouts, listed.partition), current);
  },
});

const delall = defineCommand({
  name: 'delall',
  summary: 'delete all partitions',
  maxArgs: 0,
  run: (firmware) => save(firmware, [], undefined),
});

const defaults = defineCommand({
  name: 'default',
  summary: 'take mtdids and mtdparts from the default environment',
  maxArgs: 0,
  run(firmware) {
    const { mtdids, mtdparts } = firmware.profile.mtdLayout;
    firmware.env.set('mtdids', mtdids);
    firmware.env.set('mtdparts', mtdparts);
    const layouts = mtdids === undefined ? [] : readLayouts(firmware, requireIds(firmware));
    select(firmware, layouts, () => true);
  },
});

export const mtdparts = defineCommand({
  name: 'mtdparts',
  summary: 'list or change the flash partitions that variables define',
  usage: '',
  details: [
    "mtdids gives each chip Linux's name for it: nand0=gpmi-nand,nor0=spi0.0",
    'mtdparts lays the chips out: gpmi-nand:2m(boot)ro,512k@4m(env),-(ubi);spi0.0:-(all)',
    'A partition is named by its name, or as nand0,1.',
  ].join('\n'),
  maxArgs: 5,
  exactSubcommands: true,
  subcommands: [add, del, delall, defaults],
  run(firmware, args) {
    const partitioning = load(firmware);
    if (args.length > 0) return USAGE;
    list(firmware, partitioning);
    return 0;
  },
});

export const chpart = defineCommand({
  name: 'chpart',
  summary: 'choose the current flash partition',
  usage: '<partition>',
  maxArgs: 1,
  run(firmware, [text]) {
    const { layouts } = load(firmware);
    if (text === undefined) throw new BoardError('no partition id specified');
    const { id } = requirePartition(layouts, text);
    select(firmware, layouts, (listed) => listed.id === id);
    firmware.console.println(`partition changed to ${id}`);
  },
});
