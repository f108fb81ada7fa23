// `env set -e` and `env print -e`.
import { type ByteString, decodeUtf8, encodeUtf8, toBytes } from '../../../lib/bytes.ts';
import { toCalendar } from '../../../lib/calendar.ts';
import { BoardError } from '../../../lib/errors.ts';
import { hexdump } from '../../../lib/hexdump.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { parseGuid } from '../../../lib/uuid.ts';
import { efiVariables, setEfiVariable } from '../../efi/variables/services.ts';
import {
  APPEND,
  ATTRIBUTE,
  defaultGuid,
  type EfiVariable,
  GLOBAL_GUID,
  SECURITY_DATABASE_GUID,
} from '../../efi/variables/variable.ts';
import { type Outcome, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';

const GUID_NAMES: Readonly<Record<string, string>> = {
  [GLOBAL_GUID]: 'EFI_GLOBAL_VARIABLE_GUID',
  [SECURITY_DATABASE_GUID]: 'EFI_IMAGE_SECURITY_DATABASE_GUID',
};
const ATTRIBUTE_FLAGS = {
  '-nv': ATTRIBUTE.NV,
  '-bs': ATTRIBUTE.BS,
  '-rt': ATTRIBUTE.RT,
  '-at': ATTRIBUTE.AT,
  '-a': APPEND,
};

const describeGuid = (guid: string): string => `${guid} (${GUID_NAMES[guid] ?? guid})`;
const dump = (data: Uint8Array): string => hexdump(0, data).replace(/^(?=.)/gm, '    ');

/** Undefined for an unknown flag or a bad GUID. */
function splitFlags(args: readonly ByteString[], switches: readonly string[], valued: readonly string[]) {
  const flags = new Map<string, ByteString>();
  const operands = [...args];
  while (operands[0]?.startsWith('-')) {
    const flag = operands.shift() ?? '';
    const value = valued.includes(flag) ? operands.shift() : switches.includes(flag) ? '' : undefined;
    if (value === undefined || (flag === '-guid' && !parseGuid(value))) return undefined;
    flags.set(flag, value);
  }
  return { flags, guid: flags.get('-guid')?.toLowerCase(), operands };
}

/** A word is text, unless it is `=0x` and a little-endian number, `=H` and bytes in hex, or `="text"`. */
function encodeWord(word: ByteString): Uint8Array {
  const failure = `## Failed to process an argument, ${word}`;
  const isHex = (digits: string): boolean => /^([\da-f]{2})*$/i.test(digits);
  if (word.startsWith('=0x')) {
    const digits = word.slice(3);
    if (!isHex(digits) || digits === '' || digits.length > 16) throw new BoardError(failure);
    const bytes = Buffer.from(digits, 'hex').reverse();
    return Buffer.concat([bytes], 2 ** Math.ceil(Math.log2(bytes.length)));
  }
  if (word.startsWith('=H')) {
    if (!isHex(word.slice(2))) throw new BoardError(`Error: illegal hexadecimal string\n${failure}`);
    return Buffer.from(word.slice(2), 'hex');
  }
  return toBytes(/^=S?"(.*)"$/s.exec(word)?.[1] ?? word);
}

export function setEfi(firmware: Firmware, args: readonly ByteString[]): Outcome {
  const parsed = splitFlags(args, [...Object.keys(ATTRIBUTE_FLAGS), '-v'], ['-guid', '-i']);
  const [name, ...words] = parsed?.operands ?? [];
  if (!parsed || name === undefined) return USAGE;
  const { flags, guid = defaultGuid(name) } = parsed;
  const range = flags.get('-i')?.split(':').map(parseHex);
  if (range && range.length !== 2) return USAGE;
  const data = range ? firmware.ram.view(range[0] ?? 0, range[1] ?? 0) : Buffer.concat(words.map(encodeWord));
  const attributes = Object.entries(ATTRIBUTE_FLAGS).reduce(
    (bits, [flag, bit]) => bits + (flags.has(flag) ? bit : 0),
    0,
  );
  efiVariables(firmware);
  if (flags.has('-v')) {
    firmware.console.print(
      `GUID: ${describeGuid(guid)}\nAttributes: 0x${hex(attributes)}\n${data.length ? `Value:\n${dump(data)}` : ''}`,
    );
  }
  setEfiVariable(firmware, { name: decodeUtf8(name), guid }, attributes, data);
  return 0;
}

function formatTime(seconds: number): string {
  const { year, month, day, hour, minute, second } = toCalendar(seconds);
  const join = (separator: string, ...parts: number[]): string =>
    parts.map((part) => `${part}`.padStart(2, '0')).join(separator);
  return `${join('-', year, month, day)} ${join(':', hour, minute, second)}`;
}

function describe({ name, guid, attributes, time, data }: EfiVariable): string {
  const names = Object.entries(ATTRIBUTE).flatMap(([name, bit]) => (attributes & bit ? [name] : []));
  const lines = [
    describeGuid(guid),
    ...(attributes & ATTRIBUTE.AT ? [formatTime(time)] : []),
    `${names.join('|')}, DataSize = 0x${hex(data.length)}`,
  ];
  return `${encodeUtf8(name)}:\n${lines.map((line) => `    ${line}\n`).join('')}`;
}

export function printEfi(firmware: Firmware, args: readonly ByteString[]): Outcome {
  const parsed = splitFlags(args, ['-n'], ['-guid']);
  if (!parsed) return USAGE;
  const { flags, guid, operands: names } = parsed;
  const found = efiVariables(firmware).filter(
    (variable) =>
      (guid ?? variable.guid) === variable.guid && (names.length === 0 || names.includes(encodeUtf8(variable.name))),
  );
  if (found.length === 0 && names.length === 1) throw new BoardError(`Error: "${names[0]}" not defined`, 'ENOENT');
  for (const variable of found)
    firmware.console.print(describe(variable) + (flags.has('-n') ? '' : dump(variable.data)));
  return 0;
}
