import type { Rtc } from '../../drivers/rtc/rtc.ts';
import { BoardError } from '../../lib/errors.ts';
import { bitsOf, fits, toPattern } from './bit-fields.ts';
import type { Cedit } from './loaded.ts';
import { type BitField, type Expo, type Menu, settingsOf, type Values } from './model.ts';

/** As on a board, CMOS RAM serves a layout only if each of its menus has bits there. */
function fieldsOf(expo: Expo): [Menu, BitField][] {
  const menus = settingsOf(expo).filter((setting) => setting.type === 'menu');
  return menus.map((menu) => {
    if (menu.bits) return [menu, menu.bits];
    throw new BoardError(`${menu.name} has no start-bit and bit-length`, 'EINVAL');
  });
}

/** The registers that hold a setting, in ascending order. */
export function registersOf(expo: Expo): number[] {
  const registers = fieldsOf(expo).flatMap(([, field]) => bitsOf(field).map(({ register }) => register));
  return [...new Set(registers)].sort((a, b) => a - b);
}

function readRegisters(expo: Expo, rtc: Rtc): Map<number, number> {
  return new Map(registersOf(expo).map((register) => [register, rtc.read(register, 1).readUInt8()]));
}

/** Keeps the bits that belong to no setting. Nothing is written unless every value fits. */
export function writeToCmos({ expo, values }: Cedit, rtc: Rtc): void {
  const registers = readRegisters(expo, rtc);
  for (const [menu, field] of fieldsOf(expo)) {
    const { value } = values.item(menu);
    if (!fits(value, field)) {
      throw new BoardError(`value ${value} of ${menu.name} is too wide for a bit-length of ${field.length}`, 'ERANGE');
    }
    for (const [index, { register, mask }] of bitsOf(field).entries()) {
      const others = (registers.get(register) ?? 0) & ~mask;
      registers.set(register, (value >> index) & 1 ? others | mask : others);
    }
  }
  for (const [register, byte] of registers) rtc.write(register, Uint8Array.of(byte));
}

/** Textlines keep their text. */
export function readFromCmos({ expo, values: current }: Cedit, rtc: Rtc): Values {
  const registers = readRegisters(expo, rtc);
  const values = current.fork();
  for (const [menu, field] of fieldsOf(expo)) {
    const bits = bitsOf(field).map(({ register, mask }) => ((registers.get(register) ?? 0) & mask ? 1 : 0));
    const pattern = bits.reduceRight<number>((high, bit) => high * 2 + bit, 0);
    const item = menu.items.find(({ value }) => fits(value, field) && toPattern(value, field) === pattern);
    if (!item) throw new BoardError(`${menu.name} has no item with value ${pattern}`, 'ERANGE');
    values.choose(menu, item);
  }
  return values;
}
