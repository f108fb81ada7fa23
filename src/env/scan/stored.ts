import { BoardError } from '../../../lib/errors.ts';
import { readStore } from '../../../state/store.ts';
import type { ImageLayout } from '../../profile/env-config.ts';
import { decodeImage, type EnvImage, encodeImage, FLAGGED_HEADER } from '../image.ts';
import { ACTIVE, activeCopy, nextSave, OBSOLETE } from '../redundancy.ts';
import { EnvTable } from '../table.ts';
import { showHex } from './diagnosis.ts';
import type { Source } from './sightings.ts';

/** Where an environment is in an image. */
export interface Placement extends ImageLayout {
  readonly offsets: readonly number[];
}

/** An environment in an image, read and saved without a board. */
export class StoredEnvironment {
  readonly #images: (EnvImage | undefined)[];
  readonly #active: EnvImage & { readonly index: number };

  constructor(
    source: Source,
    readonly placement: Placement,
  ) {
    const { offsets, size, header } = placement;
    this.#images = offsets.map((offset) => decodeImage(readStore(source, offset, size), header));
    const index = activeCopy(this.#images) ?? 0;
    const image = this.#images[index];
    if (!image) throw new BoardError(`bad CRC at ${offsets.map(showHex).join(' and ')}`, 'ENOMSG');
    this.#active = { ...image, index };
  }

  /** What a board would load. */
  variables(): EnvTable {
    return tableOf(this.#active);
  }

  /** What the copy that is not active holds, if there is a good one. */
  olderVariables(): EnvTable | undefined {
    const image = this.#images[1 - this.#active.index];
    return image && tableOf(image);
  }

  /**
   * Writes the copy that is not active, and only then gives up the one that was. Each `write` must be on the medium
   * when it returns. The result is the offset of the new copy.
   */
  save(variables: EnvTable, write: (offset: number, bytes: Uint8Array) => void): number {
    const { offsets } = this.placement;
    const active = this.#active;
    // An image does not say which scheme wrote it. A flag above 1 must be a count; 1 over 0 is right in both schemes.
    const scheme = active.flag <= ACTIVE ? 'flag' : 'count';
    const { index, flag } = nextSave(scheme, offsets.length, active);
    const next = offsets[index] ?? 0;
    const old = offsets[1 - index];
    write(next, encodeImage(variables.sorted(), this.placement, { flag, byteOrder: active.byteOrder }));
    if (scheme === 'flag' && old !== undefined) write(old + FLAGGED_HEADER.flag.offset, Uint8Array.of(OBSOLETE));
    return next;
  }
}

function tableOf({ entries }: EnvImage): EnvTable {
  const table = new EnvTable();
  for (const [name, value] of entries) {
    if (value === undefined) table.delete(name);
    else table.enter(name, value);
  }
  return table;
}
