import type { CommandGroup } from '../../shell/command.ts';
import { mtd } from './mtd.ts';
import { chpart, mtdparts } from './mtdparts.ts';
import { nand } from './nand.ts';
import { erase, flinfo, protect } from './parallel-nor.ts';
import { ubi } from './ubi.ts';

export const mtdCommands: CommandGroup = {
  title: 'NAND, parallel NOR and UBI',
  commands: [nand, mtd, mtdparts, chpart, ubi, flinfo, protect, erase],
};
