import { hex } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { parseReference } from '../../boot/image/reference.ts';
import { runScriptImage } from '../../boot/script-image.ts';
import { defineCommand } from '../../shell/command.ts';

export const source = defineCommand({
  name: 'source',
  summary: 'run a script image that is in RAM',
  usage: ['[<addr>]', '[<addr>]:[<image>]', '[<addr>]#[<config>]'],
  details: `Takes a legacy script image or a FIT. Without a name, a FIT's default configuration or else its default image.
With no argument at all, the address is the default environment's loadaddr, even if loadaddr was changed.`,
  maxArgs: 1,
  run(firmware, [argument]) {
    const { env, console } = firmware;
    const builtIn = firmware.profile.defaultEnv.find(([name]) => name === 'loadaddr')?.[1];
    const fallback = builtIn === undefined ? env.loadAddress : parseHex(builtIn);
    const reference = argument === undefined ? { address: fallback } : parseReference(argument, env.loadAddress);
    console.println(`## Executing script at ${hex(reference.address, 8)}`);
    return runScriptImage(firmware, reference);
  },
});

export const autoscr = defineCommand({ ...source, name: 'autoscr', summary: 'the old name of source' });
