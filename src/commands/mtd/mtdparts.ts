import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { type Command, defineCommand, type Outcome, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import type { FlashChip } from '../../storage/mtd/chips.ts';
import { type ChipLayout, formatMtdparts, parsePartitions, scanChipName } from '../../storage/mtd/mtdparts.ts';
import { allPartitions, type Found, findPartition, NOT_SET, readIds, readLayouts } from './layout.ts';

interface Loaded {
  readonly ids: ReadonlyMap<ByteString, FlashChip>;
  readonly layouts: readonly ChipLayout[];
  readonly current: Found | undefined;
}

/** Makes a partition the current one, or else the first. The choice is kept in variables. */
function select(
  { env }: Firmware,
  layouts: readonly ChipLayout[],
  wanted: (found: Found) => boolean,
): Found | undefined {
  const all = allPartitions(layouts);
  const current = all.find(wanted) ?? all[0];
  env.set('partition', current?.id);
  env.set('mtddevnum', current && String(all.indexOf(current)));
  env.set('mtddevname', current?.partition.name);
  return current;
}

/** A handler that starts from the variables as they are now. */
function withLayouts(
  run: (firmware: Firmware, loaded: Loaded, args: readonly ByteString[]) => Outcome,
): NonNullable<Command['run']> {
  return (firmware, args) => {
    const { env, console } = firmware;
    const ids = readIds(firmware);
    if (!ids) return 1;
    if (env.get('mtdparts') === undefined) console.println(NOT_SET);
    const layouts = readLayouts(firmware, ids);
    if (layouts.some(({ partitions }) => partitions.length === 0)) return 1;
    const current = select(firmware, layouts, ({ id }) => id === env.get('partition'));
    return run(firmware, { ids, layouts, current }, args);
  };
}

function save(firmware: Firmware, layouts: readonly ChipLayout[], current: Found | undefined): void {
  firmware.env.set('mtdparts', formatMtdparts(layouts) || undefined);
  select(firmware, layouts, ({ partition }) => partition === current?.partition);
}

function list({ console, profile }: Firmware, { layouts, current }: Loaded): void {
  for (const { id, chip, partitions } of layouts) {
    console.println(
      `\ndevice ${chip.name} <${id}>, # parts = ${partitions.length}\n #: name\t\tsize\t\toffset\t\tmask_flags`,
    );
    for (const [index, { name, size, offset, readOnly }] of partitions.entries()) {
      console.println(
        `${String(index).padStart(2)}: ${name.padEnd(20)}0x${hex(size, 8)}\t0x${hex(offset, 8)}\t${Number(readOnly)}`,
      );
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
  run: withLayouts((firmware, { ids, layouts, current }, [chipText = '', place, name, flag = '']) => {
    const chipName = scanChipName(chipText).name;
    const [id, chip] = [...ids].find(([, chip]) => chip.name === chipName) ?? [];
    if (id === undefined || !chip) throw new BoardError(`no such device ${chipText} defined in mtdids variable`);
    const old = layouts.find((layout) => layout.chip === chip);
    const last = old?.partitions.at(-1);
    const added = parsePartitions(id, chip, `${place}(${name})${flag}`, last ? last.offset + last.size : 0);
    const layout = { id, chip, partitions: [...added, ...(old?.partitions ?? [])].sort((a, b) => a.offset - b.offset) };
    save(firmware, old ? layouts.with(layouts.indexOf(old), layout) : [...layouts, layout], current);
  }),
});

const del = defineCommand({
  name: 'del',
  summary: 'delete a partition',
  usage: '<partition>',
  minArgs: 1,
  maxArgs: 1,
  run: withLayouts((firmware, { layouts, current }, [text = '']) => {
    const found = attempt(() => findPartition(layouts, text));
    if (found instanceof BoardError) throw new BoardError(`${found.message}\npartition ${text} not found`);
    if (found.id === current?.id) firmware.console.println('current partition deleted, resetting current to 0');
    const kept = layouts.map((layout) => ({
      ...layout,
      partitions: layout.partitions.filter((other) => other !== found.partition),
    }));
    save(firmware, kept, current);
  }),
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
    const ids = mtdids === undefined ? undefined : readIds(firmware);
    select(firmware, ids ? readLayouts(firmware, ids) : [], () => true);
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
  run: withLayouts((firmware, loaded, args) => (args.length ? USAGE : list(firmware, loaded))),
});

export const chpart = defineCommand({
  name: 'chpart',
  summary: 'choose the current flash partition',
  usage: '<partition>',
  maxArgs: 1,
  run: withLayouts((firmware, { layouts }, [text]) => {
    if (text === undefined) throw new BoardError('no partition id specified');
    const { id } = findPartition(layouts, text);
    select(firmware, layouts, (found) => found.id === id);
    firmware.console.println(`partition changed to ${id}`);
  }),
});
