// The commands for raw flash. They parse, call src/storage/mtd or src/storage/ubi, and print what U-Boot prints.
// `nand` goes by a current chip (nand-device.ts), `mtd` and `ubi` by a name (mtd-entry.ts), and `erase`, `protect`
// and `cp` by address (sectors.ts). Start at the file with a command's name, or parallel-nor.ts for the last kind.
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
