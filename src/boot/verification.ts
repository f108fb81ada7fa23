import { BoardError } from '../../lib/errors.ts';
import { WARNING, type Warning } from '../../lib/events.ts';
import type { Firmware } from '../shell/firmware.ts';
import { requiredKeys } from './fit/verify.ts';
import type { LegacyImage } from './image/legacy.ts';

/** Checksums, hashes and signatures are checked unless `verify` turns that off. */
export function verifies({ env }: Firmware): boolean {
  return env.getBoolean('verify') ?? true;
}

/** Checks the CRC of a legacy image's data, with U-Boot's account of it. */
export function checkLegacyData(firmware: Firmware, image: LegacyImage): void {
  if (!verifies(firmware)) return;
  firmware.console.print('   Verifying Checksum ... ');
  if (!image.dataIsIntact) throw new BoardError('Bad Data CRC');
  firmware.console.println('OK');
}

export function requiresSignatures({ tree }: Firmware): boolean {
  return requiredKeys(tree, 'conf').length + requiredKeys(tree, 'image').length > 0;
}

/** U-Boot has several ways round its required keys, and says nothing when one is taken. */
export function warnIfUnsigned(firmware: Firmware, what: string, checked: { image: boolean; conf: boolean }): void {
  const verified = (level: 'image' | 'conf'): boolean =>
    checked[level] && requiredKeys(firmware.tree, level).length > 0;
  if (!requiresSignatures(firmware)) return;
  if (verifies(firmware) && (verified('image') || verified('conf'))) return;
  firmware.events.emit(WARNING, unsignedWarning(what));
}

export function unsignedWarning(what: string): Warning {
  return {
    rule: 'signature-not-checked',
    message: `the board requires signatures, but ${what} is used without a check of one`,
    fix: 'use a signed FIT by its configuration, as in <addr>#<conf>, and leave verify unset',
  };
}
