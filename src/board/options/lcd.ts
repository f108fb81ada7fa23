import { KEYBOARD_COMPATIBLE } from '../../../drivers/cros-ec/matrix.ts';
import { LCD_COMPATIBLE } from '../../../drivers/video/framebuffer.ts';
import type { Setup } from '../setup.ts';
import { BOOLEAN } from './kinds.ts';
import { defineOption, type OptionGroup, type OptionValues } from './option.ts';

const OPTIONS = {
  /** Adds an LCD if the tree has none, and lets the built-in environment use it and the EC's keyboard as consoles. */
  lcd: defineOption({ kind: BOOLEAN }),
};

export type LcdOptions = OptionValues<typeof OPTIONS>;

/** It has no flag of its own: `-l` and `--lcd-png`, which show the LCD, turn it on. */
export const LCD: OptionGroup<LcdOptions> = { heading: 'Board', options: OPTIONS, apply: applyLcd };

function applyLcd({ lcd }: LcdOptions, { tree, defaultChanges }: Setup): void {
  if (!lcd) return;
  const has = (compatible: string): boolean =>
    tree.descendants().some((node) => node.isCompatible(compatible) && node.enabled);
  if (!has(LCD_COMPATIBLE)) {
    tree.ensureChild('sandbox-lcd').setStrings('compatible', LCD_COMPATIBLE).setCells('log2-depth', 5);
  }
  defaultChanges.set('stdout', 'serial,vidconsole').set('stderr', 'serial,vidconsole');
  if (has(KEYBOARD_COMPATIBLE)) defaultChanges.set('stdin', 'serial,cros-ec-keyb');
}
