import type { ByteString } from '../../lib/bytes.ts';

const CAPACITY = 20;

/** The last lines that were typed. */
export class History {
  constructor(private readonly entries: ByteString[] = []) {}

  /** Oldest first. */
  get lines(): readonly ByteString[] {
    return this.entries;
  }

  add(line: ByteString): void {
    if (line === '' || line.startsWith('!')) return;
    this.entries.push(line);
    if (this.entries.length > CAPACITY) this.entries.shift();
  }

  fork(): History {
    return new History([...this.entries]);
  }
}
