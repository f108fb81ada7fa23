import { type ByteString, cString } from '../../../lib/bytes.ts';
import { attempt, BoardError, SilentFailure } from '../../../lib/errors.ts';
import { hexdump } from '../../../lib/hexdump.ts';
import { KiB } from '../../../lib/numbers.ts';
import { defineCommand } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { reportFailure } from '../../storage/fs/failures.ts';
import { checkRead, requireMount } from '../../storage/fs/mount.ts';
import { PLACE } from './form.ts';

const CHUNK_SIZE = 64 * KiB;

/** Hands the file to `show` piece by piece, until it ends or `show` wants no more. */
async function showFile(
  firmware: Firmware,
  [iface = '', devPart, path = '']: readonly ByteString[],
  show: (chunk: Buffer, offset: number) => 'more' | 'done',
): Promise<void> {
  const { console } = firmware;
  const mount = requireMount(firmware, iface, devPart);
  const fail = (error: BoardError, what: string): never => {
    reportFailure(firmware, error, { mount, action: 'read', path });
    throw new BoardError(`${what}: ifname=${iface} dev=${devPart} file=${path}`, error.code);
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
    if (failure instanceof BoardError) fail(failure, 'File-read failed');
    if (show(chunk, offset) === 'done') return;
    offset += chunk.length;
    await console.breathe();
    if (console.interrupted) throw new SilentFailure(`the printing of ${path} was interrupted`);
  } while (offset < file.size);
}

const ARGUMENTS = { usage: `<interface> ${PLACE} <file>`, minArgs: 3, maxArgs: 3 };

export const cat = defineCommand({
  name: 'cat',
  summary: 'print a text file, up to its first NUL',
  ...ARGUMENTS,
  run: (firmware, args) =>
    showFile(firmware, args, (chunk) => {
      firmware.console.print(cString(chunk));
      return chunk.includes(0) ? 'done' : 'more';
    }),
});

export const xxd = defineCommand({
  name: 'xxd',
  summary: 'print a file in hexadecimal',
  ...ARGUMENTS,
  run: (firmware, args) =>
    showFile(firmware, args, (chunk, offset) => {
      firmware.console.print(hexdump(offset, chunk));
      return 'more';
    }),
});
