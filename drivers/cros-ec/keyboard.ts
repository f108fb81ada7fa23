import type { ByteString } from '../../lib/bytes.ts';
import { defineSlot } from '../../lib/slots.ts';
import { type Driver, defineClass } from '../model/driver.ts';
import { CROS_EC } from './ec.ts';
import { textOf } from './key-codes.ts';
import { KEYBOARD_COMPATIBLE, KeyMatrix } from './matrix.ts';

export interface Keyboard {
  /** What was typed since the last call. */
  poll(): ByteString;
}

export const KEYBOARD = defineClass<Keyboard>('keyboard');

const HELD = defineSlot((): number[] => []);

export const keyboardDriver: Driver<Keyboard> = {
  name: 'google_cros_ec_keyb',
  class: KEYBOARD,
  compatible: [KEYBOARD_COMPATIBLE],
  probe({ parent, slots }) {
    const ec = parent?.driver.class === CROS_EC ? parent.as(CROS_EC) : undefined;
    // The driver takes only the keymap from this. The scans come from the EC.
    const keymap = parent && KeyMatrix.of(parent);
    return {
      poll() {
        let typed = '';
        for (let scan = ec?.nextScan(); scan && keymap; scan = ec?.nextScan()) {
          const held = keymap.codesIn(scan);
          const pressed = held.filter((code) => !slots.get(HELD).includes(code));
          for (const code of pressed) typed += textOf(code, held);
          slots.set(HELD, held);
        }
        return typed;
      },
    };
  },
};
