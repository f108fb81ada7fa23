import { u8, u32le, u64le } from '../../record.ts';
import { damaged, Input, verify } from '../input.ts';
import { Output } from '../output.ts';
import { LzmaModel } from './model.ts';
import { RangeDecoder } from './range-decoder.ts';

/** The format has no magic number; this is how the usual properties and dictionary sizes begin. */
export const LZMA_MAGIC = [0x5d, 0x00];
/** The dictionary's size does not matter here: the whole output serves as the dictionary. */
const HEADER = { properties: u8(0), dictionarySize: u32le(1), uncompressedSize: u64le(5) };
/** All ones, as the nearest double. */
const UNKNOWN_SIZE = 2 ** 64;

/** A .lzma file. It has no checksum, so only damage that derails the decoder is noticed. */
export function decodeLzma(bytes: Uint8Array, limit: number): Uint8Array {
  const input = new Input(bytes);
  const model = new LzmaModel(input.field(HEADER.properties));
  const size = input.field(HEADER.uncompressedSize);
  const output = new Output(limit);
  const coder = new RangeDecoder(input);
  let marked = model.decode(coder, output, size);
  if (size !== UNKNOWN_SIZE) verify('length', size, output.length);
  // An end marker may follow even where the size is known.
  if (!marked && !coder.finished) marked = model.decode(coder, output, size + 1);
  if (!coder.finished || (!marked && output.length !== size)) throw damaged('the stream does not end cleanly');
  return output.since(0);
}
