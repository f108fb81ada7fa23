import { Random } from '../../../lib/random.ts';

/** Text, noise, runs and copies from near and far, so that an encoder uses all that its format has. */
export function mixedData(seed, length) {
  const random = new Random(seed);
  const data = Buffer.alloc(length);
  for (let at = 0; at < length; ) {
    const end = Math.min(length, at + 1 + random.below(2 ** random.below(12)));
    const from = random.below(at);
    const kind = random.below(8);
    if (kind === 0) data.set(random.bytes(end - at), at);
    else if (kind === 1) data.fill(random.below(256), at, end);
    else if (kind < 5) data.copyWithin(at, from, from + end - at);
    else for (let next = at; next < end; ) next += data.write(`${random.below(1000)} `, next, end - next);
    at = end;
  }
  return data;
}

/** A copy of `bytes` with a few of them changed. */
export function mutated(bytes, random, span = bytes.length) {
  const copy = Buffer.from(bytes);
  for (let left = 1 + random.below(3); left > 0; left--) {
    copy[random.below(span)] = [0, 0xff, random.below(256), random.below(256)][random.below(4)];
  }
  return copy;
}
