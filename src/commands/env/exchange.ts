import { type ByteString, toByteString } from '../../../lib/bytes.ts';
import { crc32 } from '../../../lib/crc32.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import { hex, MiB } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { formatVariables, parseVariables, type Separator } from '../../env/format.ts';
import { capacity, checkFits, HEADER_SIZE } from '../../env/image.ts';
import { importEntries } from '../../env/import.ts';
import { MAX_ENV_SIZE } from '../../env/location.ts';
import { selectedConfig } from '../../env/persistence.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { splitOptions } from '../options.ts';

/** How far an import without a size looks for its end. */
const MAX_UNSIZED = MiB;

const FORMATS = '-t  text, a variable a line\n-b  binary, ended by NULs\n-c  binary with a CRC, as it is saved';
const ONE_FORMAT = 'only one of "-b", "-c" or "-t" allowed';

/** The header that `-c` uses: with a flag byte if the board's environment is redundant. */
function headerSize(firmware: Firmware): number {
  return HEADER_SIZE[selectedConfig(firmware).header === 'flagged' ? 'flagged' : 'plain'];
}

export const exportCommand = defineCommand({
  name: 'export',
  summary: 'copy variables to memory, and set filesize',
  usage: '[-t | -b | -c] [-s <size>] <address> [<name>...]',
  details: `${FORMATS}\n-s  the size of the buffer`,
  run(firmware, args) {
    const { env, ram, console } = firmware;
    const sizeAt = args.findIndex(
      (arg, at) => /^-[tbc]*s/.test(arg) && args.slice(0, at).every((flag) => flag[0] === '-'),
    );
    const size = sizeAt < 0 ? 0 : parseHex(args[sizeAt + 1] ?? '');
    const options = splitOptions(sizeAt < 0 ? args : args.toSpliced(sizeAt + 1, 1), 'tbcs');
    const [at, ...names] = options?.operands ?? [];
    if (!options || at === undefined) return USAGE;
    const format = options.letters.replaceAll('s', '') || 't';
    if (format.length > 1) throw new BoardError(`## Error: export: ${ONE_FORMAT}`);

    const address = parseHex(at);
    ram.fill(address, size, Uint8Array.of(0));
    const variables = env.variables().filter(([name]) => names.length === 0 || names.includes(name));
    const text = formatVariables(variables, format === 't' ? '\n' : '\0');
    const config = selectedConfig(firmware);
    // The binary formats fill a whole environment, whatever -s says.
    const room = format === 't' ? size || text.length + 1 : capacity(config);
    const failure = attempt(() => checkFits(text, room));
    if (failure) {
      console.println(`${failure.message}\n## Error: Cannot export environment: errno = ${-failure.errno}`);
      return 1;
    }
    const header = format === 'c' ? headerSize(firmware) : 0;
    ram
      .writable(address + header, room)
      .fill(0)
      .write(text, 'latin1');
    if (format === 'c') {
      const covered = size ? Math.max(size - header, 0) : room;
      ram.writeValue(address, 4, BigInt(crc32(ram.view(address + header, covered))));
    }
    env.set('filesize', format === 't' ? hex(room).toUpperCase() : hex(config.size));
    return 0;
  },
});

export const importCommand = defineCommand({
  name: 'import',
  summary: 'set variables from memory',
  usage: '[-d] [-t [-r] | -b | -c] <address> [<size> | -] [<name>...]',
  details: `${FORMATS}\n-r  read CRLF as LF\n-d  delete what the import lacks: everything, or the named variables`,
  run(firmware, args) {
    const { env, console } = firmware;
    const options = splitOptions(args, 'tbcrd');
    const [at, sizeText = '-', ...names] = options?.operands ?? [];
    if (!options || at === undefined) return USAGE;
    const format = options.letters.replace(/[rd]/g, '');
    if (format.length > 1) throw new BoardError(`## import: ${ONE_FORMAT}`);
    if (format === '') console.println('## Warning: defaulting to text format');
    const separator = format === 'b' || format === 'c' ? '\0' : '\n';
    if (sizeText === '-' && format === 'c') throw new BoardError('## Error: external checksum format must pass size');

    const address = parseHex(at);
    const size = sizeText === '-' ? measure(firmware, address, separator) : parseHex(sizeText);
    if (size > MAX_ENV_SIZE) throw new BoardError(`## Error: Invalid size 0x${hex(size).toUpperCase()}`);
    let text = format === 'c' ? verified(firmware, address, size) : toByteString(firmware.ram.view(address, size));
    if (separator === '\n') {
      if (options.letters.includes('r')) text = text.replaceAll('\r\n', '\n');
      warnOfEditorTraces(firmware, text);
    }
    if (importEntries(env, parseVariables(text, separator), { names, replace: options.letters.includes('d') }))
      return 0;
    throw new BoardError('## Error: Environment import failed: errno = 22');
  },
});

function measure({ ram, console }: Firmware, address: number, separator: Separator): number {
  const end = ram.view(address, Math.min(MAX_UNSIZED, ram.extent(address))).indexOf(`${separator}\0`);
  if (end < 0) console.println(`## Warning: Input data exceeds ${MAX_UNSIZED} bytes - truncated`);
  const size = (end < 0 ? MAX_UNSIZED : end) + 2;
  console.println(`## Info: input data size = ${size} = 0x${hex(size).toUpperCase()}`);
  return size;
}

function verified(firmware: Firmware, address: number, size: number): ByteString {
  const header = headerSize(firmware);
  if (size <= header) throw new BoardError(`## Error: Invalid size 0x${hex(size).toUpperCase()}`);
  const image = firmware.ram.view(address, size);
  if (crc32(image.subarray(header)) !== image.readUInt32LE()) throw new BoardError('## Error: bad CRC, import failed');
  return toByteString(image.subarray(header));
}

function warnOfEditorTraces({ events }: Firmware, text: ByteString): void {
  if (text.includes('\r\n')) {
    const message = 'the imported text has CRLF line ends, so each value keeps a CR';
    events.emit(WARNING, { rule: 'import-crlf', message, fix: 'add -r to env import, or save the file with LF' });
  }
  if (text.startsWith('\xef\xbb\xbf')) {
    const message = 'the imported text begins with a byte-order mark, which becomes part of the first name';
    events.emit(WARNING, { rule: 'import-bom', message, fix: 'save the file without a byte-order mark' });
  }
}
