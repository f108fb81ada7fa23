import { SHIPPED_BOARDS } from '../../dts/boards.ts';
import { BoardError } from '../../lib/errors.ts';
import type { CreateBoardOptions } from './types.ts';

/** Throws unless a value, which messages call `name`, is of some kind. */
export type Check = (value: unknown, name: string) => void;

function kind(description: string, holds: (value: unknown) => boolean): Check {
  return (value, name) => {
    if (!holds(value)) throw new BoardError(`${name} must be ${description}`);
  };
}

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const isImage = (value: unknown): boolean => typeof value === 'string' || value instanceof Uint8Array;

const text = kind('a string', (value) => typeof value === 'string');
export const flag = kind('true or false', (value) => typeof value === 'boolean');
export const whole = kind('a whole number', (value) => Number.isSafeInteger(value) && Number(value) >= 0);
export const callable = kind('a function', (value) => typeof value === 'function');
export const commands = kind('commands or a function', (value) => ['string', 'function'].includes(typeof value));
const object = kind('an object', isObject);
const array = kind('an array', Array.isArray);
const image = kind('a path or a Uint8Array', isImage);

export function optional(check: Check): Check {
  return (value, name) => value === undefined || check(value, name);
}

/** An object with these members, and perhaps others. */
function having(members: Readonly<Record<string, Check>>): Check {
  return (value, name) => {
    object(value, name);
    for (const [key, check] of Object.entries(members)) check(Reflect.get(Object(value), key), `${name}.${key}`);
  };
}

/** An object with no other members than these. */
export function exactly(members: Readonly<Record<string, Check>>): Check {
  return (value, name) => {
    object(value, name);
    const unknown = Object.keys(Object(value)).find((key) => !Object.hasOwn(members, key));
    if (unknown) throw new BoardError(`${name} has no '${unknown}': it takes ${Object.keys(members).join(', ')}`);
    having(members)(value, name);
  };
}

function each(container: Check, check: Check): Check {
  return optional((value, name) => {
    container(value, name);
    for (const [key, item] of Object.entries(Object(value))) check(item, `${name}[${key}]`);
  });
}

const emmc = exactly({ user: optional(image), boot0: optional(image), boot1: optional(image) });
const disks = kind('an object or an array, by device number', (value) => isObject(value) && !isImage(value));
const boards = Object.keys(SHIPPED_BOARDS);

/** Only the kinds of the values, which a compiler would have checked. Their meaning is checked where they are used. */
export const checkBoardOptions = having({
  tree: optional(image),
  board: optional(kind(`one of ${boards.join(', ')}`, (value) => boards.includes(String(value)))),
  spiFlash: each(
    array,
    exactly({ bus: optional(whole), chipSelect: optional(whole), chip: text, image: optional(image) }),
  ),
  nand: each(
    array,
    exactly({
      chip: text,
      image: optional(image),
      oob: optional(flag),
      ecc: optional(text),
      badBlocks: each(array, whole),
      endurance: optional(whole),
    }),
  ),
  parallelNor: each(array, exactly({ address: whole, size: whole, image: optional(image) })),
  gpio: each(object, whole),
  lcd: optional(flag),
  mmc: each(disks, (value, name) => (isObject(value) && !isImage(value) ? emmc : image)(value, name)),
  host: each(disks, image),
  sata: each(disks, image),
  defaultEnv: optional(image),
  envConfig: optional(image),
  stubs: each(object, whole),
  commands: each(array, having({ name: text, run: callable })),
  spiChips: each(array, having({ bus: whole, chipSelect: whole, create: callable })),
  i2cChips: each(array, having({ bus: whole, address: whole, create: callable })),
  snapshot: optional(flag),
  hostfs: optional(kind('a folder, true or false', (value) => ['string', 'boolean'].includes(typeof value))),
  seed: optional(whole),
  maxSteps: optional(whole),
} satisfies { [Name in keyof CreateBoardOptions]?: Check });
