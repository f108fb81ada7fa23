import { damaged, Input, unsupported, verify } from '../input.ts';
import { Output } from '../output.ts';
import { xxh64Low } from '../xxhash.ts';
import { LARGEST_BLOCK, LiteralsDecoder } from './literals.ts';
import { SequenceDecoder } from './sequences.ts';

export const ZSTD_MAGIC = [0x28, 0xb5, 0x2f, 0xfd];
const FLAG = { checksum: 4, reserved: 8, singleSegment: 32 };
/** In bytes, by the two lowest bits of the flags. */
const DICTIONARY_ID_WIDTHS = [0, 1, 2, 4];
const BLOCK = { raw: 0, repeated: 1, compressed: 2 };

/** One Zstandard frame (RFC 8878). */
export function decodeZstd(bytes: Uint8Array, limit: number): Uint8Array {
  const input = new Input(bytes);
  const output = new Output(limit);
  input.expectMagic(ZSTD_MAGIC);
  const flags = input.byte();
  if (flags & FLAG.reserved) throw damaged('reserved flags are set');
  // The window size does not matter: the whole output serves as the window.
  if (!(flags & FLAG.singleSegment)) input.skip(1);
  const dictionaryId = input.le(DICTIONARY_ID_WIDTHS[flags & 3] ?? 0);
  if (dictionaryId !== 0) throw unsupported('a dictionary');
  const size = readContentSize(input, flags);
  decodeBlocks(input, output);
  if (size !== undefined) verify('length', size, output.length);
  if (flags & FLAG.checksum) verify('checksum', input.le(4), xxh64Low(output.since(0)));
  return output.since(0);
}

function readContentSize(input: Input, flags: number): number | undefined {
  const width = 1 << (flags >> 6);
  if (width === 1 && !(flags & FLAG.singleSegment)) return undefined;
  return input.le(width) + (width === 2 ? 256 : 0);
}

function decodeBlocks(input: Input, output: Output): void {
  const literals = new LiteralsDecoder();
  const sequences = new SequenceDecoder();
  for (let last = false; !last; ) {
    const header = input.le(3);
    const type = (header >> 1) & 3;
    const size = header >> 3;
    last = (header & 1) === 1;
    if (size > LARGEST_BLOCK) throw damaged('a block is too large');
    // No encoder writes this, and RAM full of zeros would be walked to its end.
    if (header === 0 && input.bytes[input.position] === 0) throw damaged('a run of empty blocks');
    if (type === BLOCK.raw) {
      output.copyFrom(input, size);
    } else if (type === BLOCK.repeated) {
      output.repeat(input.byte(), size);
    } else if (type === BLOCK.compressed) {
      const block = new Input(input.take(size));
      sequences.run(block, new Input(literals.decode(block)), output);
    } else {
      throw damaged('invalid block type');
    }
  }
}
