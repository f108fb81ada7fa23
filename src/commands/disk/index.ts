import type { CommandGroup } from '../../shell/command.ts';
import { gpt } from './gpt.ts';
import { host } from './host.ts';
import { mbr } from './mbr.ts';
import { mmc, mmcinfo } from './mmc.ts';
import { part } from './part.ts';
import { lsblk, read, write } from './raw.ts';

export const diskCommands: CommandGroup = {
  title: 'Disks',
  commands: [mmc, mmcinfo, host, lsblk, read, write, part, gpt, mbr],
};
