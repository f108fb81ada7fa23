// Checks for values from a user's program, which may be plain JavaScript. They do what a compiler would have done;
// what a value means is checked where it is used.
import { BoardError } from '../../../lib/errors.ts';
import type { Image } from '../setup.ts';

/** The values of type `T`. */
export interface Kind<T> {
  /** Throws unless `value` is one. Messages call it `name`. */
  check(value: unknown, name: string): void;
  /** Never set: it carries the type. */
  readonly type?: T;
}

/** A kind for each member of `T`, optional or not. */
export type Members<T> = { readonly [Name in keyof Required<T>]: Kind<T[Name]> };

export function kind<T>(description: string, holds: (value: unknown) => boolean): Kind<T> {
  return {
    check(value, name) {
      if (!holds(value)) throw new BoardError(`${name} must be ${description}`);
    },
  };
}

export const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;
export const isImage = (value: unknown): boolean => typeof value === 'string' || value instanceof Uint8Array;

export const TEXT = kind<string>('a string', (value) => typeof value === 'string');
export const BOOLEAN = kind<boolean>('true or false', (value) => typeof value === 'boolean');
export const NUMBER = kind<number>('a number', (value) => typeof value === 'number');
export const WHOLE = kind<number>('a whole number', (value) => Number.isSafeInteger(value) && Number(value) >= 0);
export const BYTES = kind<Uint8Array>('a Uint8Array', (value) => value instanceof Uint8Array);
export const IMAGE = kind<Image>('a path or a Uint8Array', isImage);
/** It stands for a function of any type, since that cannot be told at run time. */
export const FUNCTION = kind<never>('a function', (value) => typeof value === 'function');

const OBJECT = kind<object>('an object', isObject);
const ARRAY = kind<unknown[]>('an array', Array.isArray);

export function oneOf<T extends string>(choices: readonly T[]): Kind<T> {
  return kind(`one of ${choices.join(', ')}`, (value) => choices.some((choice) => choice === value));
}

export function optional<T>(present: Kind<T>): Kind<T | undefined> {
  return {
    check(value, name) {
      if (value !== undefined) present.check(value, name);
    },
  };
}

/** `first` if `isFirst` says so, and otherwise `second`, so that a message speaks of the form that was meant. */
export function either<A, B>(isFirst: (value: unknown) => boolean, first: Kind<A>, second: Kind<B>): Kind<A | B> {
  return { check: (value, name) => (isFirst(value) ? first : second).check(value, name) };
}

/** An object with these members, and perhaps others. */
export function having<T>(members: Members<T>): Kind<T> {
  return {
    check(value, name) {
      OBJECT.check(value, name);
      for (const [key, member] of Object.entries<Kind<unknown>>(members)) {
        member.check(Reflect.get(Object(value), key), `${name}.${key}`);
      }
    },
  };
}

/** An object with no other members than these. */
export function exactly<T>(members: Members<T>): Kind<T> {
  return {
    check(value, name) {
      OBJECT.check(value, name);
      const unknown = Object.keys(Object(value)).find((key) => !Object.hasOwn(members, key));
      if (unknown) throw new BoardError(`${name} has no '${unknown}': it takes ${Object.keys(members).join(', ')}`);
      having(members).check(value, name);
    },
  };
}

export function listOf<T>(item: Kind<T>): Kind<readonly T[]> {
  return collection(ARRAY, item);
}

export function byName<T>(item: Kind<T>): Kind<Readonly<Record<string, T>>> {
  return collection(OBJECT, item);
}

export function byDeviceNumber<T>(item: Kind<T>): Kind<Readonly<Record<number, T>>> {
  const container = kind('an object or an array, by device number', (value) => isObject(value) && !isImage(value));
  return collection(container, item);
}

function collection<T>(container: Kind<unknown>, item: Kind<unknown>): Kind<T> {
  return {
    check(value, name) {
      container.check(value, name);
      for (const [key, each] of Object.entries(Object(value))) item.check(each, `${name}[${key}]`);
    },
  };
}
