import type { Device } from '../../../drivers/model/driver.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import { splitOptions } from '../options.ts';

const TREE_HEADING = ` Class     Seq    Probed  Driver                Name\n${'-'.repeat(59)}`;

const column = (text: string, width: number): string => text.slice(0, width).padEnd(width);

function treeLines(device: Device, sorted: boolean, stem = '', branch = ''): string[] {
  const { driver, seq, probed, name } = device;
  const facts = ` ${column(driver.class.name, 10)}  ${String(seq).padStart(3)}  [ ${probed ? '+' : ' '} ]   ${column(driver.name, 20)}  `;
  const byClass = (a: Device, b: Device): number => a.driver.class.name.localeCompare(b.driver.class.name, 'en');
  const children = sorted ? device.children.toSorted(byClass) : device.children;
  const below = stem + branch.replace('|-- ', '|   ').replace('`-- ', '    ');
  return [
    facts + stem + branch + name,
    ...children.flatMap((child, index) =>
      treeLines(child, sorted, below, index === children.length - 1 ? '`-- ' : '|-- '),
    ),
  ];
}

/** A whole name, or with `-e` the start of one. */
function nameMatcher(letters: string, wanted: string | undefined): (name: string) => boolean {
  return (name) => wanted === undefined || (letters.includes('e') ? name.startsWith(wanted) : name === wanted);
}

const tree = defineCommand({
  name: 'tree',
  summary: 'show the devices as a tree',
  usage: '[-s] [-e] [<device>]',
  details: '-s  sort by class\n-e  match the start of the name',
  run({ devices, console }, args) {
    const options = splitOptions(args, 'se');
    if (!options) return USAGE;
    const {
      letters,
      operands: [wanted],
    } = options;
    const matches = nameMatcher(letters, wanted);
    const tops = devices.all().filter((device) => (wanted === undefined ? !device.parent : matches(device.name)));
    console.println([TREE_HEADING, ...tops.flatMap((top) => treeLines(top, letters.includes('s')))].join('\n'));
    return 0;
  },
});

const uclass = defineCommand({
  name: 'uclass',
  summary: 'list the devices of each class; * marks those that are probed',
  usage: '[-e] [<class>]',
  details: '-e  match the start of the name',
  run({ devices, console }, args) {
    const options = splitOptions(args, 'e');
    if (!options) return USAGE;
    const matches = nameMatcher(options.letters, options.operands[0]);
    const classes = [...new Set(devices.all().map((device) => device.driver.class))];
    for (const [id, deviceClass] of classes.entries()) {
      if (!matches(deviceClass.name)) continue;
      console.println(`uclass ${id}: ${deviceClass.name}`);
      for (const [index, { probed, name, node, seq }] of devices.list(deviceClass).entries()) {
        console.println(`${String(index).padEnd(3)} ${probed ? '*' : ' '} ${name} @ ${node.path}, seq ${seq}`);
      }
      console.println();
    }
    return 0;
  },
});

export const dm = defineCommand({ name: 'dm', summary: 'inspect the driver model', subcommands: [tree, uclass] });
