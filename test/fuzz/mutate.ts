import { memoize } from '../../lib/memoize.ts';
import { Random } from '../../lib/random.ts';

const EDGES = [
  0, 1, 2, 0x7f, 0x80, 0xff, 0x100, 0x200, 0x7fff, 0x8000, 0xffff, 0x7fffffff, 0x80000000, 0xfffffff8, 0xffffffff,
];
const NUMBERS = [
  '0',
  '1',
  '-1',
  '3',
  'ff',
  '10001',
  '7fffffff',
  'ffffffff',
  '100000000',
  'ffffffffffffffff',
  '""',
  'x',
];
const PIECE = 16;

/** Most of a disk image is blank, so damage goes where there is something. */
const busyPieces = memoize((bytes: Uint8Array) => {
  const starts = Array.from({ length: Math.ceil(bytes.length / PIECE) }, (_, index) => index * PIECE);
  return starts.filter((start) => bytes.subarray(start, start + PIECE).some((byte) => byte !== bytes[start]));
});

const pick = (random, items) => items[random.below(items.length)];

function mutateBytes(sample, random) {
  let bytes = Buffer.from(sample);
  const busy = busyPieces(sample);
  // Headers come first, so half of the damage favours the start.
  const place = () =>
    (busy[random.below(random.below(2) ? busy.length : 1 + random.below(busy.length))] ?? 0) + random.below(PIECE);
  for (let left = 1 + random.below(4); left > 0; left--) {
    const at = place();
    const width = pick(random, [1, 2, 4]);
    const start = at - (at % width);
    const kind = random.below(16);
    if (start + 4 > bytes.length) continue;
    if (kind === 0) bytes = bytes.subarray(0, at);
    else if (kind < 3)
      bytes.set(sample.subarray(place()).subarray(0, Math.min(4 << random.below(5), bytes.length - start)), start);
    else if (kind < 7) bytes[at] ^= 1 << random.below(8);
    else if (kind < 9) bytes[at] += pick(random, [-1, 1]);
    else if (kind < 11) bytes[at] = random.uint32();
    else bytes[pick(random, ['writeUIntLE', 'writeUIntBE'])](pick(random, EDGES) % 256 ** width, start, width);
  }
  return bytes;
}

function mutateText(sample, random) {
  const tokens = Buffer.from(sample).toString('latin1').match(/\w+|./gs) ?? [];
  for (let left = 1 + random.below(4); left > 0; left--) {
    const at = random.below(tokens.length);
    const numbers = [...tokens.keys()].filter((index) => /^\d/.test(tokens[index]));
    const kind = random.below(12);
    if (kind < 5) tokens[pick(random, numbers) ?? at] = pick(random, NUMBERS);
    else if (kind < 7) tokens.splice(at, 1 + random.below(3));
    else if (kind < 10) tokens.splice(at, random.below(2), pick(random, tokens) ?? '');
    else if (kind < 11) tokens.splice(at, 0, String.fromCharCode(random.below(256)));
    else
      tokens.splice(
        at,
        0,
        tokens
          .slice(at, at + 1 + random.below(6))
          .join('')
          .slice(0, 40)
          .repeat(pick(random, [2, 300, 5000])),
      );
  }
  return Buffer.from(tokens.join(''), 'latin1');
}

/** The input of one round: the same for the same samples and number. `reseal` mends checksums, mostly. */
export function inputOf({ text, reseal }, samples, round) {
  const random = new Random(Math.imul(round, 0x9e3779b1));
  const sample = pick(random, samples);
  const input = (text ? mutateText : mutateBytes)(sample, random);
  if (random.below(8)) reseal?.(input, sample);
  return input;
}
