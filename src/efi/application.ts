// UEFI, as far as a boot needs it. No EFI code runs here: a boot ends where the application would start.
// This file checks an application, paths.ts says where one is looked for, and system-partition.ts finds the ESP.
// variables/ has the variable services and secure boot's keys; start there at services.ts.
// It follows the UEFI Specification, and Microsoft's PE format for applications.
import type { Ram } from '../../drivers/ram.ts';
import type { Range } from '../../dts/node.ts';
import { toByteString } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import type { Warning } from '../../lib/events.ts';
import { readRecord, text, u32le } from '../../lib/record.ts';
import type { Machine } from '../console/machine.ts';
import { isSecureBootOn } from './variables/services.ts';

const DOS_HEADER = { magic: text(0, 2), peOffset: u32le(60) };
const DOS_HEADER_SIZE = 64;
const DOS_MAGIC = 'MZ';
const PE_SIGNATURE = 'PE\0\0';

/** Fails, in U-Boot's words, unless the range holds an application. Returns a warning of what was left unchecked. */
export function checkApplication(machine: Machine, application: Range): Warning | undefined {
  if (!isPeFile(machine.ram, application)) throw new BoardError('Not a PE-COFF file\nLoading image failed');
  if (!isSecureBootOn(machine)) return undefined;
  return {
    rule: 'secure-boot-unchecked',
    message: "UEFI secure boot is on, but the application's signature is not checked here",
    fix: 'check it with sbverify',
  };
}

function isPeFile(ram: Ram, { address, size }: Range): boolean {
  if (size < DOS_HEADER_SIZE) return false;
  const { magic, peOffset } = readRecord(DOS_HEADER, ram.view(address, DOS_HEADER_SIZE));
  if (magic !== DOS_MAGIC || peOffset + PE_SIGNATURE.length > size) return false;
  return toByteString(ram.view(address + peOffset, PE_SIGNATURE.length)) === PE_SIGNATURE;
}
