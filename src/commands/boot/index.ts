import type { CommandGroup } from '../../shell/command.ts';
import { boot, bootd } from './boot.ts';
import { bootcount } from './bootcount.ts';
import { bootefi } from './bootefi.ts';
import { booti, bootm, bootz } from './bootm.ts';
import { fileenv } from './fileenv.ts';
import { iminfo } from './iminfo.ts';
import { imxtract } from './imxtract.ts';
import { kaslrseed } from './kaslrseed.ts';
import { autoscr, source } from './source.ts';
import { bootdev } from './standard/bootdev.ts';
import { bootflow } from './standard/bootflow.ts';
import { bootmeth } from './standard/bootmeth.ts';
import { sysboot } from './sysboot.ts';

export const bootCommands: CommandGroup = {
  title: 'Images and booting',
  commands: [
    iminfo,
    imxtract,
    source,
    autoscr,
    bootm,
    booti,
    bootz,
    bootefi,
    kaslrseed,
    sysboot,
    bootflow,
    bootdev,
    bootmeth,
    bootcount,
    fileenv,
    boot,
    bootd,
  ],
};
