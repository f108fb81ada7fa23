import type { Device } from '../../../drivers/model/driver.ts';
import { defineCommand } from '../../shell/command.ts';
import { type Flags, letters } from '../../shell/flags.ts';

const TREE_HEADING = ` Class     Seq    Probed  Driver                Name\n${'-'.repeat(59)}`;

const column = (text: string, width: number): string => text.slice(0, width).padEnd(width);

function treeLines(device: Device, sorted: boolean, stem = '', branch = ''): string[] {
  const { driver, seq, probed, name } = device;
  const facts =
    ` ${column(driver.class.name, 10)}  ${String(seq).padStart(3)}` +
    `  [ ${probed ? '+' : ' '} ]   ${column(driver.name, 20)}  `;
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
function nameMatcher(flags: Flags, wanted: string | undefined): (name: string) => boolean {
  return (name) => wanted === undefined || (flags.has('-e') ? name.startsWith(wanted) : name === wanted);
}

const tree = defineCommand({
  name: 'tree',
  summary: 'show the devices as a tree',
  usage: '[-s] [-e] [<device>]',
  flags: letters({ '-s': 'sort by class', '-e': 'match the start of the name' }),
  run({ devices, console }, [wanted], { flags }) {
    const matches = nameMatcher(flags, wanted);
    const tops = devices.all().filter((device) => (wanted === undefined ? !device.parent : matches(device.name)));
    console.println([TREE_HEADING, ...tops.flatMap((top) => treeLines(top, flags.has('-s')))].join('\n'));
  },
});

const uclass = defineCommand({
  name: 'uclass',
  summary: 'list the devices of each class; * marks those that are probed',
  usage: '[-e] [<class>]',
  flags: letters({ '-e': 'match the start of the name' }),
  run({ devices, console }, [wanted], { flags }) {
    const matches = nameMatcher(flags, wanted);
    const classes = [...new Set(devices.all().map((device) => device.driver.class))];
    for (const [id, deviceClass] of classes.entries()) {
      if (!matches(deviceClass.name)) continue;
      console.println(`uclass ${id}: ${deviceClass.name}`);
      for (const [index, { probed, name, node, seq }] of devices.list(deviceClass).entries()) {
        console.println(`${String(index).padEnd(3)} ${probed ? '*' : ' '} ${name} @ ${node.path}, seq ${seq}`);
      }
      console.println();
    }
  },
});

export const dm = defineCommand({ name: 'dm', summary: 'inspect the driver model', subcommands: [tree, uclass] });
