import type { Firmware } from '../../shell/command.ts';

export const copyToFlash = (_firmware: Firmware, _to: number, _from: number, _length: number): boolean => false;
