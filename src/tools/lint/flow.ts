import type { ByteString } from '../../../lib/bytes.ts';

/** What one way through a branch changed. Undefined if it never comes out, as after `exit`. */
export type Path = ReadonlyMap<ByteString, boolean> | undefined;

/** Which variables surely have a value at the point of the script that the linter has reached. */
export class Flow {
  /** The changes of each branch that is being tried, innermost last. */
  readonly #layers: Map<ByteString, boolean>[] = [new Map()];
  #ended = false;

  constructor(private readonly setAtStart: (name: ByteString) => boolean) {}

  isSet(name: ByteString): boolean {
    return this.#layers.findLast((layer) => layer.has(name))?.get(name) ?? this.setAtStart(name);
  }

  mark(name: ByteString, set = true): void {
    this.#layers.at(-1)?.set(name, set);
  }

  /** Nothing after this point runs. */
  end(): void {
    this.#ended = true;
  }

  /** Walks something that may not run, and takes its changes back. With `returns`, an `end` only leaves it. */
  branch(walk: () => void, { returns = false } = {}): Path {
    const ended = this.#ended;
    this.#ended = false;
    this.#layers.push(new Map());
    walk();
    const changes = this.#layers.pop();
    const path = this.#ended && !returns ? undefined : changes;
    this.#ended = ended;
    return path;
  }

  /** Goes on after exactly one of `paths` was taken. */
  join(paths: readonly Path[]): void {
    const open = paths.filter((path) => path !== undefined);
    if (open.length === 0) this.end();
    const changed = new Set(open.flatMap((path) => [...path.keys()]));
    for (const name of changed) {
      if (open.some((path) => path.get(name) === false)) this.mark(name, false);
      else if (open.every((path) => path.has(name))) this.mark(name, true);
    }
  }
}
