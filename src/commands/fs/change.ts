import { BoardError } from '../../../lib/errors.ts';
import { type Command, defineCommand } from '../../shell/command.ts';
import type { Mount } from '../../storage/fs/mount.ts';
import { splitPath } from '../../storage/fs/path.ts';
import { warnIfExt4, withProgress } from './ext4-habits.ts';
import { type Form, onFilesystem, PLACE } from './form.ts';

function unsupported({ filesystem }: Mount, command: string): BoardError {
  return new BoardError(`a ${filesystem.type} filesystem has no ${command}`, 'ENOSYS');
}

export function mkdirCommand({ name, type, subject }: Form): Command {
  return defineCommand({
    name,
    summary: `make a directory on ${subject}`,
    usage: `<interface> ${PLACE} <directory>`,
    minArgs: 3,
    maxArgs: 3,
    run(firmware, [iface = '', devPart, path = '']) {
      const failure = `** Unable to create a directory "${path}" **`;
      onFilesystem(firmware, { iface, devPart, type, action: 'mkdir', path, failure }, (mount) => {
        if (!mount.filesystem.mkdir) throw unsupported(mount, name);
        mount.filesystem.mkdir(path);
        warnIfExt4(firmware, mount, name);
      });
    },
  });
}

export function removeCommand({ name, type, subject }: Form): Command {
  return defineCommand({
    name,
    summary: `remove a file or an empty directory from ${subject}`,
    usage: `<interface> ${PLACE} <path>`,
    minArgs: 3,
    maxArgs: 3,
    run: (firmware, [iface = '', devPart, path = '']) =>
      onFilesystem(firmware, { iface, devPart, type, action: 'remove', path }, (mount) => {
        if (!mount.filesystem.remove) throw unsupported(mount, name);
        mount.filesystem.remove(path);
        warnIfExt4(firmware, mount, name);
      }),
  });
}

export const mv = defineCommand({
  name: 'mv',
  summary: 'rename or move a file or a directory within its filesystem',
  usage: `<interface> ${PLACE} <from> <to>`,
  details: 'If <to> is a directory, <from> moves into it. A file in the way is replaced.',
  minArgs: 4,
  maxArgs: 4,
  run: (firmware, [iface = '', devPart, from = '', to = '']) =>
    onFilesystem(firmware, { iface, devPart, action: 'rename', path: from }, (mount) => {
      const { filesystem } = mount;
      if (!filesystem.rename) throw unsupported(mount, 'mv');
      const intoDirectory = filesystem.stat(to)?.kind === 'directory';
      filesystem.rename(from, intoDirectory ? `${to}/${splitPath(from).at(-1) ?? ''}` : to);
      warnIfExt4(firmware, mount, 'mv');
    }),
});

export const ln = defineCommand({
  name: 'ln',
  summary: 'make a symbolic link on an ext filesystem',
  usage: `<interface> ${PLACE} <target> <link>`,
  details: 'A file or link in the way is replaced.',
  minArgs: 4,
  maxArgs: 4,
  run(firmware, [iface = '', devPart, target = '', path = '']) {
    const failure = `** Unable to create link ${target} -> ${path} **`;
    onFilesystem(firmware, { iface, devPart, action: 'link', path, failure }, (mount) =>
      withProgress(firmware, mount, path, () => {
        if (!mount.filesystem.symlink) throw unsupported(mount, 'ln');
        mount.filesystem.symlink(target, path);
      }),
    );
  },
});
