import { attempt, BoardError } from '../../../../lib/errors.ts';
import { STANDARD_BOOT } from '../../../boot/standard/bootflow.ts';
import { defineCommand } from '../../../shell/command.ts';
import { wordAt } from '../../../shell/flags.ts';
import { counted } from './bootflow-table.ts';

const methods = () => import('../../../boot/standard/methods/index.ts');

const RULE = '-----  ---  ------------------  ------------------';

function failed({ message, errno }: BoardError): BoardError {
  return new BoardError(`${message}\nFailed (err=${errno})`);
}

const list = defineCommand({
  name: 'list',
  summary: 'show the methods that a scan tries, in its order',
  usage: '[-a]',
  flags: wordAt(0, { '-a': 'show those that bootmeths leaves out too' }),
  maxArgs: 1,
  async run(firmware, _args, { flags }) {
    const { env, console } = firmware;
    const { allMethods, orderedMethods } = await methods();
    const all = allMethods(firmware);
    const inUse = orderedMethods(firmware, env.get('bootmeths'));
    const shown = flags.has('-a') ? all : inUse;
    const rows = shown.map((method) => {
      const order = inUse.includes(method) ? String(inUse.indexOf(method)) : '-';
      const seq = String(all.indexOf(method));
      return `${order.padStart(5)}  ${seq.padStart(3)}  ${method.name.padEnd(20)}${method.description}`;
    });
    const total = `(${counted(rows.length, 'bootmeth')})`;
    console.println(['Order  Seq  Name                Description', RULE, ...rows, RULE, total].join('\n'));
  },
});

const order = defineCommand({
  name: 'order',
  summary: 'choose the methods and their order, by setting bootmeths',
  usage: '["<method>..."]',
  maxArgs: 1,
  async run(firmware, [names]) {
    const { orderedMethods } = await methods();
    const chosen = attempt(() => orderedMethods(firmware, names));
    if (chosen instanceof BoardError) throw failed(chosen);
    firmware.env.setOrFail('bootmeths', names);
  },
});

const set = defineCommand({
  name: 'set',
  summary: "make extlinux prefer its configuration's fallback label, or not",
  usage: 'extlinux fallback 0|1',
  maxArgs: 3,
  async run(firmware, [name, property, value]) {
    if (value === undefined) throw new BoardError('Required parameters not provided');
    const { allMethods } = await methods();
    const known = allMethods(firmware).some((method) => method.name === name);
    if (!known) throw failed(new BoardError(`Unknown bootmeth '${name}'`, 'ENODEV'));
    if (name !== 'extlinux') throw failed(new BoardError('set_property not found', 'ENODEV'));
    if (property !== 'fallback') throw failed(new BoardError('Invalid option'));
    if (value !== '0' && value !== '1') throw failed(new BoardError(`Unexpected value '${value}'`));
    firmware.slots.get(STANDARD_BOOT).useFallback = value === '1';
  },
});

export const bootmeth = defineCommand({
  name: 'bootmeth',
  summary: 'list and order the methods of standard boot',
  subcommands: [list, order, set],
});
