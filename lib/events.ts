/** A kind of event. Each layer defines its own, next to the code that emits it. */
export interface Topic<T> {
  readonly name: string;
  /** Never set: it carries the type of the event. */
  readonly event?: T;
}

export function defineTopic<T>(name: string): Topic<T> {
  return { name };
}

/** One board's listeners. They run synchronously, and what they throw reaches the emitter. */
export class Events {
  readonly #listeners = new Map<Topic<unknown>, ((event: never) => void)[]>();

  /** Returns the function that removes the listener. */
  on<T>(topic: Topic<T>, listener: (event: T) => void): () => void {
    this.#listeners.set(topic, [...(this.#listeners.get(topic) ?? []), listener]);
    return () => {
      const others = this.#listeners.get(topic)?.filter((other) => other !== listener);
      if (others?.length) this.#listeners.set(topic, others);
      else this.#listeners.delete(topic);
    };
  }

  /** Lets a hot path skip building an event that nobody hears. */
  heard(topic: Topic<unknown>): boolean {
    return this.#listeners.size > 0 && this.#listeners.has(topic);
  }

  emit<T>(topic: Topic<T>, event: T): void {
    for (const listener of this.#listeners.get(topic) ?? []) listener(event as never);
  }
}

/** A trap that the run just stepped in. U-Boot would say nothing, so it is shown only under `--warn`. */
export interface Warning {
  /** A stable kebab-case name for the kind of trap. */
  readonly rule: string;
  readonly message: string;
  readonly fix: string;
}

export const WARNING = defineTopic<Warning>('warning');

/** Something done on the host that the user should know of, such as a file created. */
export const NOTICE = defineTopic<string>('notice');
