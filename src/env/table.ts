import type { ByteString } from '../../lib/bytes.ts';
import type { Variable } from '../profile/profile.ts';

/** The variables, with no rules about them and no fixed capacity. */
export class EnvTable {
  constructor(private readonly values = new Map<ByteString, ByteString>()) {}

  enter(name: ByteString, value: ByteString): void {
    this.values.set(name, value);
  }

  find(name: ByteString): ByteString | undefined {
    return this.values.get(name);
  }

  delete(name: ByteString): boolean {
    return this.values.delete(name);
  }

  /** The names that begin with `prefix`, in byte order. */
  matching(prefix: ByteString): ByteString[] {
    return [...this.values.keys()].filter((name) => name.startsWith(prefix)).sort();
  }

  sorted(): Variable[] {
    return [...this.values].sort(([a], [b]) => (a < b ? -1 : 1));
  }

  fork(): EnvTable {
    return new EnvTable(new Map(this.values));
  }
}
