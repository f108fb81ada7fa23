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
import { type Flags, type Mode, words } from '../../shell/flags.ts';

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

export const SET_EFI_MODE: Mode = {
  name: '-e',
  help: 'a UEFI variable. A word of its value is text, =0x and a number, or =H and bytes in hex',
  flags: words({
    '-guid <guid>': 'the vendor that it belongs to',
    '-nv': 'it is non-volatile',
    '-bs': 'boot services may use it',
    '-rt': 'it stays in reach at run time',
    '-at': 'writes to it are authenticated',
    '-a': 'append',
    '-i <address>:<size>': 'take the value from memory',
    '-v': 'show what is written',
  }),
};

export const PRINT_EFI_MODE: Mode = {
  name: '-e',
  help: 'UEFI variables',
  flags: words({ '-guid <guid>': 'only those of this vendor', '-n': 'without their values' }),
};

const describeGuid = (guid: string): string => `${guid} (${GUID_NAMES[guid] ?? guid})`;
const dump = (data: Uint8Array): string => hexdump(0, data).replace(/^(?=.)/gm, '    ');

function hasBadGuid({ given }: Flags): boolean {
  return given.some(({ name, value = '' }) => name === '-guid' && !parseGuid(value));
}

/** A word is text, unless it is `=0x` and a little-endian number, `=H` and bytes in hex, or `="text"`. */
function encodeWord(word: ByteString): Uint8Array {
  const failure = `## Failed to process an argument, ${word}`;
  const isHex = (digits: string): boolean => /^([\da-f]{2})*$/i.test(digits);
  if (word.startsWith('=0x')) {
    const digits = word.slice(3);
    if (!isHex(digits) || digits === '' || digits.length > 16) throw new BoardError(failure);
    const bytes = Buffer.from(digits, 'hex').reverse();
    const width = 2 ** Math.ceil(Math.log2(bytes.length));
    return Buffer.concat([bytes], width);
  }
  if (word.startsWith('=H')) {
    if (!isHex(word.slice(2))) throw new BoardError(`Error: illegal hexadecimal string\n${failure}`);
    return Buffer.from(word.slice(2), 'hex');
  }
  return toBytes(/^=S?"(.*)"$/s.exec(word)?.[1] ?? word);
}

export function setEfi(firmware: Firmware, [name, ...value]: readonly ByteString[], flags: Flags): Outcome {
  const { console, ram } = firmware;
  if (name === undefined || hasBadGuid(flags)) return USAGE;
  const guid = flags.value('-guid')?.toLowerCase() ?? defaultGuid(name);
  const range = flags.value('-i')?.split(':').map(parseHex);
  if (range && range.length !== 2) return USAGE;
  const data = range ? ram.view(range[0] ?? 0, range[1] ?? 0) : Buffer.concat(value.map(encodeWord));
  let attributes = 0;
  for (const [flag, bit] of Object.entries(ATTRIBUTE_FLAGS)) {
    if (flags.has(flag)) attributes += bit;
  }
  // The first use loads the variables, and what that prints comes before the rest.
  efiVariables(firmware);
  if (flags.has('-v')) {
    const shown = data.length > 0 ? `Value:\n${dump(data)}` : '';
    console.print(`GUID: ${describeGuid(guid)}\nAttributes: 0x${hex(attributes)}\n${shown}`);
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

export function printEfi(firmware: Firmware, names: readonly ByteString[], flags: Flags): Outcome {
  if (hasBadGuid(flags)) return USAGE;
  const guid = flags.value('-guid')?.toLowerCase();
  const found = efiVariables(firmware)
    .filter((variable) => guid === undefined || variable.guid === guid)
    .filter((variable) => names.length === 0 || names.includes(encodeUtf8(variable.name)));
  if (found.length === 0 && names.length === 1) throw new BoardError(`Error: "${names[0]}" not defined`, 'ENOENT');
  for (const variable of found) {
    const value = flags.has('-n') ? '' : dump(variable.data);
    firmware.console.print(describe(variable) + value);
  }
  return 0;
}
