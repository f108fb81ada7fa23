import { type Compression, decompress } from '../../../lib/compression/index.ts';
import { BoardError } from '../../../lib/errors.ts';
import { COMPRESSIONS } from './names.ts';

/** Decompresses by the name that an image's header gives. ENOSPC means that the output is larger than `limit`. */
export function unpack(compression: string, data: Uint8Array, limit: number): Uint8Array {
  if (!COMPRESSIONS.code(compression)) {
    throw new BoardError(`Unimplemented compression type ${compression}`, 'ENOSYS');
  }
  return decompress(compression as Compression, data, limit);
}
