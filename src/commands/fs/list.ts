import { BoardError } from '../../../lib/errors.ts';
import { type Command, defineCommand } from '../../shell/command.ts';
import type { DirectoryEntry, FileKind } from '../../storage/fs/filesystem.ts';
import { type Form, onFilesystem, PLACE } from './form.ts';

const HOST_KINDS: Readonly<Record<FileKind, string>> = { file: '   ', directory: 'DIR', symlink: 'SYM', other: '???' };

function hostListing(entries: readonly DirectoryEntry[]): string {
  return entries.map(({ kind, size, name }) => `${HOST_KINDS[kind]} ${String(size).padStart(10)} ${name}\n`).join('');
}

function diskListing(entries: readonly DirectoryEntry[]): string {
  const lines = entries.map(({ kind, size, name }) => {
    if (kind === 'directory') return `${' '.repeat(12)}${name}/\n`;
    const sizeColumn = kind === 'symlink' ? '<SYM>' : String(size);
    return ` ${sizeColumn.padStart(8)}   ${name}\n`;
  });
  const directories = entries.filter(({ kind }) => kind === 'directory').length;
  return `${lines.join('')}\n${entries.length - directories} file(s), ${directories} dir(s)\n\n`;
}

export function listCommand({ name, type, subject }: Form): Command {
  return defineCommand({
    name,
    summary: `list a directory of ${subject}`,
    usage: `<interface> [${PLACE} [<directory>]]`,
    minArgs: 1,
    maxArgs: 3,
    repeatable: true,
    run: (firmware, [iface = '', devPart, path = '/']) =>
      onFilesystem(firmware, { iface, devPart, type, action: 'list', path }, ({ filesystem, place }) => {
        const entries = filesystem.list(path);
        if (filesystem.type === 'squashfs' && entries.length === 0) throw new BoardError('Empty directory.', 'EIO');
        firmware.console.print(place ? diskListing(entries) : hostListing(entries));
      }),
  });
}

export function sizeCommand({ name, type, subject }: Form): Command {
  return defineCommand({
    name,
    summary: `set $filesize to the size of a file on ${subject}`,
    usage: `<interface> ${PLACE} <file>`,
    minArgs: 3,
    maxArgs: 3,
    run: (firmware, [iface = '', devPart, path = '']) =>
      onFilesystem(firmware, { iface, devPart, type, action: 'read', path }, ({ filesystem }) => {
        // Only FAT and hostfs give a directory a size.
        const info = ['fat', 'sandbox'].includes(filesystem.type) ? filesystem.stat(path) : undefined;
        firmware.env.setHex('filesize', (info ?? filesystem.open(path)).size);
      }),
  });
}
