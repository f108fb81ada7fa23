/** Most commands end at once, and a loop that awaited each would spend its time on promises. */
export type Eventually<T> = T | Promise<T>;

export type Status = Eventually<number>;

/** `then`, but at once if there is nothing to wait for. */
export function after<T, U>(value: Eventually<T>, next: (value: T) => Eventually<U>): Eventually<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** `try` and `finally` for work that may have to wait. */
export function withCleanUp<T>(work: () => Eventually<T>, cleanUp: () => void): Eventually<T> {
  let result: Eventually<T>;
  try {
    result = work();
  } catch (thrown) {
    cleanUp();
    throw thrown;
  }
  if (result instanceof Promise) return result.finally(cleanUp);
  cleanUp();
  return result;
}
