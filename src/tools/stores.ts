import { isFilledWith } from '../../lib/bytes.ts';
import { MiB } from '../../lib/numbers.ts';
import type { Store } from '../../state/store.ts';

/** The pieces of a store that hold anything but `blank`. Each is valid until the next is asked for. */
export function* usedChunks(store: Store, blank: number): Generator<{ offset: number; bytes: Uint8Array }> {
  const buffer = Buffer.allocUnsafe(Math.min(MiB, store.size));
  for (let offset = 0; offset < store.size; offset += buffer.length) {
    const bytes = buffer.subarray(0, store.size - offset);
    store.read(offset, bytes);
    if (!isFilledWith(bytes, blank)) yield { offset, bytes };
  }
}
