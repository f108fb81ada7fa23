import type { CommandGroup } from '../../shell/command.ts';
import type { Form } from './form.ts';
import { listCommand, sizeCommand } from './list.ts';
import { loadCommand, saveCommand } from './load.ts';

const any = (name: string): Form => ({ name, type: undefined, subject: 'any filesystem' });
const fat = (name: string): Form => ({ name, type: 'fat', subject: 'a FAT filesystem' });
const ext = (name: string): Form => ({ name, type: 'ext4', subject: 'an ext2, ext3 or ext4 filesystem' });
const squashfs = (name: string): Form => ({ name, type: 'squashfs', subject: 'a SquashFS filesystem' });

export const fsCommands: CommandGroup = {
  title: 'Files',
  commands: [
    ...[any('ls'), fat('fatls'), ext('ext2ls'), ext('ext4ls'), squashfs('sqfsls')].map(listCommand),
    ...[any('load'), fat('fatload'), ext('ext2load'), ext('ext4load'), squashfs('sqfsload')].map(loadCommand),
    ...[any('save'), fat('fatwrite'), ext('ext4write')].map(saveCommand),
    ...[any('size'), fat('fatsize'), ext('ext4size')].map(sizeCommand),
  ],
};
