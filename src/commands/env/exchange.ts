import { type ByteString, toByteString } from '../../../lib/bytes.ts';
import { crc32 } from '../../../lib/crc32.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import { hex, MiB, upperHex } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { newRecord } from '../../../lib/record.ts';
import { formatVariables, parseVariables, type Separator } from '../../env/format.ts';
import { capacity, checkFits, HEADER_SIZE, PLAIN_HEADER } from '../../env/image.ts';
import { importEntries } from '../../env/import.ts';
import { MAX_ENV_SIZE } from '../../env/location.ts';
import { selectedConfig } from '../../env/persistence.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { letters } from '../../shell/flags.ts';
import { BYTE_ORDER_MARK } from '../../shell/traps.ts';

/** How far an import without a size looks for its end. */
const MAX_UNSIZED = MiB;

const FORMATS = {
  '-t': 'text, a variable a line',
  '-b': 'binary, ended by NULs',
  '-c': 'binary with a CRC, as it is saved',
};
const ONE_FORMAT = 'only one of "-b", "-c" or "-t" allowed';

/** The size of the header that `-c` uses: with a flag byte if the board's environment is redundant. */
function headerSize(firmware: Firmware): number {
  return HEADER_SIZE[selectedConfig(firmware).header === 'flagged' ? 'flagged' : 'plain'];
}

export const exportCommand = defineCommand({
  name: 'export',
  summary: 'copy variables to memory, and set filesize',
  usage: '[-t | -b | -c] [-s <size>] <address> [<name>...]',
  flags: letters({ ...FORMATS, '-s <size>': 'the size of the buffer' }),
  run(firmware, [at, ...names], { flags }) {
    const { env, ram, console } = firmware;
    if (at === undefined) return USAGE;
    const [format = '-t', another] = flags.among(...Object.keys(FORMATS));
    if (another) throw new BoardError(`## Error: export: ${ONE_FORMAT}`);

    const size = parseHex(flags.value('-s') ?? '0');
    const address = parseHex(at);
    ram.fill(address, size, Uint8Array.of(0));
    const variables = env.variables().filter(([name]) => names.length === 0 || names.includes(name));
    const text = formatVariables(variables, format === '-t' ? '\n' : '\0');
    const config = selectedConfig(firmware);
    // The binary formats fill a whole environment, whatever -s says.
    const room = format === '-t' ? size || text.length + 1 : capacity(config);
    const failure = attempt(() => checkFits(text, room));
    if (failure) {
      console.println(`${failure.message}\n## Error: Cannot export environment: errno = ${-failure.errno}`);
      return 1;
    }
    const header = format === '-c' ? headerSize(firmware) : 0;
    ram
      .writable(address + header, room)
      .fill(0)
      .write(text, 'latin1');
    if (format === '-c') {
      const covered = size ? Math.max(size - header, 0) : room;
      const crc = crc32(ram.view(address + header, covered));
      ram.write(address, newRecord(PLAIN_HEADER, HEADER_SIZE.plain, { crc }));
    }
    env.set('filesize', format === '-t' ? upperHex(room) : hex(config.size));
    return 0;
  },
});

export const importCommand = defineCommand({
  name: 'import',
  summary: 'set variables from memory',
  usage: '[-d] [-t [-r] | -b | -c] <address> [<size> | -] [<name>...]',
  flags: letters({
    ...FORMATS,
    '-r': 'read CRLF as LF',
    '-d': 'delete what the import lacks: everything, or the named variables',
  }),
  run(firmware, [at, sizeText = '-', ...names], { flags }) {
    const { env, console } = firmware;
    if (at === undefined) return USAGE;
    const [format, another] = flags.among(...Object.keys(FORMATS));
    if (another) throw new BoardError(`## import: ${ONE_FORMAT}`);
    if (format === undefined) console.println('## Warning: defaulting to text format');
    const separator = format === '-b' || format === '-c' ? '\0' : '\n';
    if (sizeText === '-' && format === '-c') throw new BoardError('## Error: external checksum format must pass size');

    const address = parseHex(at);
    const size = sizeText === '-' ? measure(firmware, address, separator) : parseHex(sizeText);
    if (size > MAX_ENV_SIZE) throw new BoardError(`## Error: Invalid size 0x${upperHex(size)}`);
    let text = format === '-c' ? verified(firmware, address, size) : toByteString(firmware.ram.view(address, size));
    if (separator === '\n') {
      if (flags.has('-r')) text = text.replaceAll('\r\n', '\n');
      warnOfEditorTraces(firmware, text);
    }
    importEntries(env, parseVariables(text, separator), { names, replace: flags.has('-d') });
    return 0;
  },
});

function measure({ ram, console }: Firmware, address: number, separator: Separator): number {
  const end = ram.view(address, Math.min(MAX_UNSIZED, ram.extent(address))).indexOf(`${separator}\0`);
  if (end < 0) console.println(`## Warning: Input data exceeds ${MAX_UNSIZED} bytes - truncated`);
  const size = (end < 0 ? MAX_UNSIZED : end) + 2;
  console.println(`## Info: input data size = ${size} = 0x${upperHex(size)}`);
  return size;
}

function verified(firmware: Firmware, address: number, size: number): ByteString {
  const header = headerSize(firmware);
  if (size <= header) throw new BoardError(`## Error: Invalid size 0x${upperHex(size)}`);
  const image = firmware.ram.view(address, size);
  if (crc32(image.subarray(header)) !== PLAIN_HEADER.crc.read(image))
    throw new BoardError('## Error: bad CRC, import failed');
  return toByteString(image.subarray(header));
}

function warnOfEditorTraces({ events }: Firmware, text: ByteString): void {
  if (text.includes('\r\n')) {
    const message = 'the imported text has CRLF line ends, so each value keeps a CR';
    events.emit(WARNING, { rule: 'import-crlf', message, fix: 'add -r to env import, or save the file with LF' });
  }
  if (text.startsWith(BYTE_ORDER_MARK)) {
    const message = 'the imported text begins with a byte-order mark, which becomes part of the first name';
    events.emit(WARNING, { rule: 'import-bom', message, fix: 'save the file without a byte-order mark' });
  }
}
