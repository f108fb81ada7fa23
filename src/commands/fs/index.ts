import type { CommandGroup } from '../../shell/command.ts';
import { ln, mkdirCommand, mv, removeCommand } from './change.ts';
import type { Form } from './form.ts';
import { fatinfo, fstype, fstypes, fsuuid } from './identify.ts';
import { listCommand, sizeCommand } from './list.ts';
import { loadCommand, saveCommand } from './load.ts';
import { cat, xxd } from './show.ts';

const anyFilesystem = (name: string): Form => ({ name, type: undefined, subject: 'any filesystem' });
const fat = (name: string): Form => ({ name, type: 'fat', subject: 'a FAT filesystem' });
const ext = (name: string): Form => ({ name, type: 'ext4', subject: 'an ext2, ext3 or ext4 filesystem' });
const squashfs = (name: string): Form => ({ name, type: 'squashfs', subject: 'a SquashFS filesystem' });

export const fsCommands: CommandGroup = {
  title: 'Files',
  commands: [
    ...[anyFilesystem('ls'), fat('fatls'), ext('ext2ls'), ext('ext4ls'), squashfs('sqfsls')].map(listCommand),
    ...[anyFilesystem('load'), fat('fatload'), ext('ext2load'), ext('ext4load'), squashfs('sqfsload')].map(loadCommand),
    ...[anyFilesystem('save'), fat('fatwrite'), ext('ext4write')].map(saveCommand),
    ...[anyFilesystem('size'), fat('fatsize'), ext('ext4size')].map(sizeCommand),
    ...[anyFilesystem('mkdir'), fat('fatmkdir')].map(mkdirCommand),
    ...[anyFilesystem('rm'), fat('fatrm')].map(removeCommand),
    mv,
    ln,
    cat,
    xxd,
    fstype,
    fstypes,
    fsuuid,
    fatinfo,
  ],
};
