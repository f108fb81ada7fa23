import { addKaslrSeed } from '../../boot/fdt-fixups.ts';
import { editFdt } from '../../boot/working-fdt.ts';
import { defineCommand } from '../../shell/command.ts';
import { requireWorkingFdt } from '../fdt/subcommand.ts';

export const kaslrseed = defineCommand({
  name: 'kaslrseed',
  summary: 'put a random kaslr-seed into /chosen of the working tree',
  maxArgs: 0,
  run(firmware) {
    addKaslrSeed(editFdt(firmware.ram, requireWorkingFdt(firmware)), firmware.random);
  },
});
