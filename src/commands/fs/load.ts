import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { formatSize } from '../../../lib/numbers.ts';
import { parseHex, scanNumber } from '../../../lib/parse-number.ts';
import { type Command, defineCommand, type Outcome, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { reportFailure } from '../../storage/fs/failures.ts';
import { loadFile, MountFailure, requireMount, writeFile } from '../../storage/fs/mount.ts';
import { withProgress } from './ext4-habits.ts';
import { type Form, onFilesystem, PLACE } from './form.ts';

function reportTransfer({ clock, console }: Firmware, length: number, verb: string, startMicros: number): void {
  const millis = Math.floor((clock.micros() - startMicros) / 1000);
  const rate = millis > 0 ? ` (${formatSize(Math.floor(length / millis) * 1000)}/s)` : '';
  console.println(`${length} bytes ${verb} in ${millis} ms${rate}`);
}

function load(firmware: Firmware, args: readonly ByteString[], type: string | undefined): Outcome {
  const { env, clock } = firmware;
  const [iface = '', devPart, addressText, given, length = '0', offset = '0'] = args;
  const mount = attempt(() => requireMount(firmware, iface, devPart, type));
  if (mount instanceof MountFailure) throw new BoardError("Can't set block device", 'ENODEV');
  if (mount instanceof BoardError) throw mount;
  if (addressText !== undefined && scanNumber(addressText, 16).rest !== '') return USAGE;
  const address = addressText === undefined ? env.loadAddress : parseHex(addressText);
  const path = given ?? env.get('bootfile');
  if (path === undefined) throw new BoardError('** No boot file defined **');

  const start = clock.micros();
  const request = { address, offset: parseHex(offset), length: parseHex(length) || Number.POSITIVE_INFINITY };
  const count = attempt(() => loadFile(firmware, mount, path, request));
  if (count instanceof BoardError) {
    reportFailure(firmware, count, { mount, action: 'read', path });
    throw new BoardError(`Failed to load '${path}'`, count.code);
  }
  reportTransfer(firmware, count, 'read', start);
  env.setHex('fileaddr', address);
  env.setHex('filesize', count);
  return 0;
}

export function loadCommand({ name, type, subject }: Form): Command {
  return defineCommand({
    name,
    summary: `load a file from ${subject} into memory`,
    usage: `<interface> [${PLACE} [<address> [<file> [<bytes> [<offset>]]]]]`,
    details: [
      'The defaults are $bootdevice, $loadaddr, $bootfile and the whole file; 0 bytes also means all.',
      'Numbers are hexadecimal. Sets $filesize and $fileaddr.',
    ].join('\n'),
    minArgs: 1,
    maxArgs: 6,
    run: (firmware, args) => load(firmware, args, type),
  });
}

export function saveCommand({ name, type, subject }: Form): Command {
  return defineCommand({
    name,
    summary: `write memory to a file on ${subject}`,
    usage: `<interface> ${PLACE} <address> <file> <bytes> [<offset>]`,
    details: 'Numbers are hexadecimal. With an offset, the file keeps what it has before that point; not on ext4.',
    minArgs: 5,
    maxArgs: 6,
    run(firmware, [iface = '', devPart, address = '', path = '', lengthText = '', offsetText = '0']) {
      const length = parseHex(lengthText);
      const offset = parseHex(offsetText);
      const failure = `** Unable to write file ${path} **`;
      onFilesystem(firmware, { iface, devPart, type, action: 'write', path, length, failure }, (mount) => {
        if (offset && mount.filesystem.type === 'ext4') {
          throw new BoardError('** Cannot support non-zero offset **', 'EOPNOTSUPP');
        }
        const start = firmware.clock.micros();
        const data = firmware.ram.view(parseHex(address), length);
        withProgress(firmware, mount, path, () => writeFile(mount, path, data, offset));
        reportTransfer(firmware, length, 'written', start);
      });
    },
  });
}
