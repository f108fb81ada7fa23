/**
 * A key to a piece of mutable state. State kept in slots is what a fork copies, so that objects can be rebuilt
 * around it in the twin. Plain data (objects, arrays, Map, Set, Uint8Array) is copied deeply, an object with a
 * `fork()` method is forked, and frozen objects, functions and other class instances are shared.
 */
export interface Slot<T> {
  readonly create: () => T;
}

export function defineSlot<T>(create: () => T): Slot<T> {
  return { create };
}

export class Slots {
  readonly #values = new Map<Slot<unknown>, unknown>();

  get<T>(slot: Slot<T>): T {
    if (!this.#values.has(slot)) this.#values.set(slot, slot.create());
    return this.#values.get(slot) as T;
  }

  set<T>(slot: Slot<T>, value: T): void {
    this.#values.set(slot, value);
  }

  fork(): Slots {
    const twin = new Slots();
    for (const [slot, value] of this.#values) twin.#values.set(slot, copy(value));
    return twin;
  }
}

function copy(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value;
  if ('fork' in value && typeof value.fork === 'function') return value.fork();
  if (value instanceof Uint8Array) return Uint8Array.prototype.slice.call(value);
  if (Array.isArray(value)) return value.map(copy);
  if (value instanceof Set) return new Set(value);
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [key, copy(item)]));
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item)]));
}
