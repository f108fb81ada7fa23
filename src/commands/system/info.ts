import { hex } from '../../../lib/numbers.ts';
import type { Stream } from '../../console/console.ts';
import { SETTINGS } from '../../env/callbacks.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import { letters } from '../../shell/flags.ts';

const STREAMS: readonly Stream[] = ['stdin', 'stdout', 'stderr'];

export const version = defineCommand({
  name: 'version',
  summary: "show the firmware's version",
  maxArgs: 0,
  repeatable: true,
  run: ({ console, profile }) => console.println(profile.signOn),
});

export const bdinfo = defineCommand({
  name: 'bdinfo',
  summary: "show the board's memory banks and settings",
  usage: '[-a | -e | -m]',
  flags: letters({ '-a': 'everything (the default)', '-e': 'the network addresses', '-m': 'the memory banks' }),
  maxArgs: 1,
  repeatable: true,
  run({ console, ram, env, slots }, args, { flags }) {
    if (args.length > 0) return USAGE;
    const line = (name: string, value: number | string): string =>
      `${name.padEnd(12)}= ${typeof value === 'number' ? `0x${hex(value, 16)}` : value}\n`;
    const memory = ram.banks
      .map(({ address, size }, index) => line('DRAM bank', index) + line('-> start', address) + line('-> size', size))
      .join('');
    const network =
      line('current eth', env.get('ethact') ?? 'unknown') +
      line('ethaddr', env.get('ethaddr') ?? '(not set)') +
      line('IP addr', env.get('ipaddr') ?? '<NULL>');
    const everything = [
      line('boot_params', 0),
      memory,
      line('baudrate', `${slots.get(SETTINGS).baudRate} bps`),
      line('Build', '64-bit'),
      network,
      line('fdt_blob', env.getHex('fdtcontroladdr') ?? 0),
      line('devicetree', 'board'),
    ].join('');
    const asked = flags.among('-a', '-e', '-m').join(' ');
    if (asked === '-m') console.print(memory);
    else if (asked === '-e') console.print(network);
    else console.print(everything);
    return 0;
  },
});

export const coninfo = defineCommand({
  name: 'coninfo',
  summary: 'list the console devices, and the streams that use each',
  maxArgs: 2,
  repeatable: true,
  run({ console }) {
    const inputs = console.devicesFor('stdin');
    const outputs = console.devicesFor('stdout');
    console.println('List of available devices');
    for (const name of new Set([...inputs, ...outputs])) {
      console.println(`|-- ${name} (${inputs.includes(name) ? 'I' : ''}${outputs.includes(name) ? 'O' : ''})`);
      for (const stream of STREAMS) {
        if (console.routeOf(stream).includes(name)) console.println(`|   |-- ${stream}`);
      }
    }
  },
});
