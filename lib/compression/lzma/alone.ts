import { damaged, Input, verify } from '../input.ts';
import { Output } from '../output.ts';
import { LzmaModel } from './model.ts';
import { RangeDecoder } from './range-decoder.ts';

/** The format has no magic number; this is how the usual properties and dictionary sizes begin. */
export const LZMA_MAGIC = [0x5d, 0x00];
/** All ones, as the nearest double. */
const UNKNOWN_SIZE = 2 ** 64;

/** A .lzma file. It has no checksum, so only damage that derails the decoder is noticed. */
export function decodeLzma(bytes: Uint8Array, limit: number): Uint8Array {
  const input = new Input(bytes);
  const model = new LzmaModel(input.byte());
  input.skip(4); // The dictionary size: the whole output serves as the dictionary.
  const size = input.le(8);
  const output = new Output(limit);
  const coder = new RangeDecoder(input);
  let marked = model.decode(coder, output, size);
  if (size !== UNKNOWN_SIZE) verify('length', size, output.length);
  // An end marker may follow even where the size is known.
  if (!marked && !coder.finished) marked = model.decode(coder, output, size + 1);
  if (!coder.finished || (!marked && output.length !== size)) throw damaged('the stream does not end cleanly');
  return output.since(0);
}
