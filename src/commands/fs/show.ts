import { type ByteString, cString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { hexdump } from '../../../lib/hexdump.ts';
import { KiB } from '../../../lib/numbers.ts';
import { defineCommand } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { reportFailure } from '../../storage/fs/failures.ts';
import { checkRead, mountFilesystem } from '../../storage/fs/mount.ts';
import { PLACE } from './form.ts';

const CHUNK_SIZE = 64 * KiB;

/** Hands the file to `show` piece by piece, until that returns false. */
async function showFile(
  firmware: Firmware,
  [iface = '', devPart, path = '']: readonly ByteString[],
  show: (chunk: Buffer, offset: number) => boolean,
): Promise<number> {
  const { console } = firmware;
  const mount = mountFilesystem(firmware, iface, devPart);
  if (!mount) return 1;
  const fail = (error: BoardError, what: string): number => {
    reportFailure(firmware, error, { mount, action: 'read', path });
    console.println(`${what}: ifname=${iface} dev=${devPart} file=${path}`);
    return 1;
  };
  const file = attempt(() => mount.filesystem.open(path));
  if (file instanceof BoardError) return fail(file, file.code === 'EIO' ? 'File-read failed' : 'File does not exist');
  let offset = 0;
  do {
    const chunk = Buffer.alloc(Math.min(CHUNK_SIZE, file.size - offset));
    const failure = attempt(() => {
      checkRead(mount.filesystem, path, 0, file.size);
      file.read(offset, chunk);
    });
    if (failure instanceof BoardError) return fail(failure, 'File-read failed');
    if (!show(chunk, offset)) break;
    offset += chunk.length;
    await console.breathe();
    if (console.interrupted) return 1;
  } while (offset < file.size);
  return 0;
}

const ARGUMENTS = { usage: `<interface> ${PLACE} <file>`, minArgs: 3, maxArgs: 3 };

export const cat = defineCommand({
  name: 'cat',
  summary: 'print a text file, up to its first NUL',
  ...ARGUMENTS,
  run: (firmware, args) =>
    showFile(firmware, args, (chunk) => {
      firmware.console.print(cString(chunk));
      return !chunk.includes(0);
    }),
});

export const xxd = defineCommand({
  name: 'xxd',
  summary: 'print a file in hexadecimal',
  ...ARGUMENTS,
  run: (firmware, args) =>
    showFile(firmware, args, (chunk, offset) => {
      firmware.console.print(hexdump(offset, chunk));
      return true;
    }),
});
