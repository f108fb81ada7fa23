import { attempt, BoardError } from '../../../../lib/errors.ts';
import { STANDARD_BOOT } from '../../../boot/standard/bootflow.ts';
import { defineCommand } from '../../../shell/command.ts';
import { counted } from './bootflow-table.ts';

const methods = () => import('../../../boot/standard/methods.ts');

const RULE = '-----  ---  ------------------  ------------------';

function failed({ message, errno }: BoardError): BoardError {
  return new BoardError(`${message}\nFailed (err=${errno})`);
}

const list = defineCommand({
  name: 'list',
  summary: 'list the methods that are in use; with -a, all of them',
  usage: '[-a]',
  maxArgs: 1,
  async run({ env, console }, [flag]) {
    const { BOOTMETHS, orderedMethods } = await methods();
    const inUse = orderedMethods(env.get('bootmeths'));
    const rows = (flag === '-a' ? BOOTMETHS : inUse).map((method) => {
      const order = inUse.includes(method) ? String(inUse.indexOf(method)) : '-';
      return `${order.padStart(5)}  ${String(BOOTMETHS.indexOf(method)).padStart(3)}  ${method.name.padEnd(20)}${method.description}`;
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
  async run({ env }, [names]) {
    const { orderedMethods } = await methods();
    const chosen = attempt(() => orderedMethods(names));
    if (chosen instanceof BoardError) throw failed(chosen);
    return env.set('bootmeths', names) ? 0 : 1;
  },
});

const set = defineCommand({
  name: 'set',
  summary: "make extlinux prefer its configuration's fallback label, or not",
  usage: 'extlinux fallback 0|1',
  maxArgs: 3,
  async run({ slots }, [name, property, value]) {
    if (value === undefined) throw new BoardError('Required parameters not provided');
    const known = (await methods()).BOOTMETHS.some((method) => method.name === name);
    if (!known) throw failed(new BoardError(`Unknown bootmeth '${name}'`, 'ENODEV'));
    if (name !== 'extlinux') throw failed(new BoardError('set_property not found', 'ENODEV'));
    if (property !== 'fallback') throw failed(new BoardError('Invalid option'));
    if (value !== '0' && value !== '1') throw failed(new BoardError(`Unexpected value '${value}'`));
    slots.get(STANDARD_BOOT).useFallback = value === '1';
  },
});

export const bootmeth = defineCommand({
  name: 'bootmeth',
  summary: 'list and order the methods of standard boot',
  subcommands: [list, order, set],
});
