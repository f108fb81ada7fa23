import { parseHex } from '../../../lib/parse-number.ts';
import { defineCommand } from '../../shell/command.ts';

export const fileenv = defineCommand({
  name: 'fileenv',
  summary: "set a variable to the first line of a FAT file, as Home Assistant OS's U-Boot can",
  usage: '<interface> <dev[:part]> <address> <file> <variable>',
  minArgs: 5,
  maxArgs: 5,
  async run({ shell, ram, env }, [iface = '', devPart = '', address = '', path = '', variable = '']) {
    if (await shell.runCommand(['fatload', iface, devPart, address, path])) return 1;
    const text = ram.readString(parseHex(address), env.getHex('filesize'));
    return env.set(variable, /^[ -~]*/.exec(text)?.[0]) ? 0 : 1;
  },
});
