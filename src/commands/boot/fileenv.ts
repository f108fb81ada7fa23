import { parseHex } from '../../../lib/parse-number.ts';
import { callDirectly } from '../../boot/direct-call.ts';
import { defineCommand } from '../../shell/command.ts';
import { loadCommand } from '../fs/load.ts';

const fatload = loadCommand({ name: 'fatload', type: 'fat', subject: 'a FAT filesystem' });
const PRINTABLE_START = /^[ -~]*/;

export const fileenv = defineCommand({
  name: 'fileenv',
  summary: "set a variable to the first line of a FAT file, as Home Assistant OS's U-Boot can",
  usage: '<interface> <dev[:part]> <address> <file> <variable>',
  minArgs: 5,
  maxArgs: 5,
  async run(firmware, [iface = '', devPart = '', address = '', path = '', variable = '']) {
    const { ram, env } = firmware;
    const status = await callDirectly(firmware, fatload, [iface, devPart, address, path]);
    if (status !== 0) return 1;
    const text = ram.readString(parseHex(address), env.getHex('filesize'));
    env.setOrFail(variable, PRINTABLE_START.exec(text)?.[0]);
    return 0;
  },
});
