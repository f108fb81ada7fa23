const P32 = [0x9e3779b1, 0x85ebca77, 0xc2b2ae3d, 0x27d4eb2f, 0x165667b1] as const;
const P64 = [
  0x9e3779b185ebca87n,
  0xc2b2ae3d27d4eb4fn,
  0x165667b19e3779f9n,
  0x85ebca77c2b2ae63n,
  0x27d4eb2f165667c5n,
] as const;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const rotate32 = (value: number, by: number): number => (value << by) | (value >>> (32 - by));

/** XXH32 with seed 0: the checksum of LZ4 frames. */
export function xxh32(bytes: Uint8Array): number {
  const [p1, p2, p3, p4, p5] = P32;
  const view = viewOf(bytes);
  const striped = bytes.length - (bytes.length % 16);
  const lane = (start: number, seed: number): number => {
    let sum = seed | 0;
    for (let at = start; at < striped; at += 16) {
      sum = Math.imul(rotate32(sum + Math.imul(view.getInt32(at, true), p2), 13), p1);
    }
    return sum;
  };
  let hash: number = p5;
  if (striped > 0) {
    hash = rotate32(lane(0, p1 + p2), 1) + rotate32(lane(4, p2), 7);
    hash += rotate32(lane(8, 0), 12) + rotate32(lane(12, -p1), 18);
  }
  hash += bytes.length;
  let at = striped;
  for (; at + 4 <= bytes.length; at += 4) {
    hash = Math.imul(rotate32(hash + Math.imul(view.getInt32(at, true), p3), 17), p4);
  }
  for (; at < bytes.length; at++) hash = Math.imul(rotate32(hash + Math.imul(view.getUint8(at), p5), 11), p1);
  hash = Math.imul(hash ^ (hash >>> 15), p2);
  hash = Math.imul(hash ^ (hash >>> 13), p3);
  return (hash ^ (hash >>> 16)) >>> 0;
}

const wrap64 = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate64 = (value: bigint, by: bigint): bigint => wrap64((value << by) | (wrap64(value) >> (64n - by)));
const round64 = (value: bigint): bigint => wrap64(rotate64(value * P64[1], 31n) * P64[0]);
const halves = (value: bigint): [low: number, high: number] => [
  Number(BigInt.asIntN(32, value)),
  Number(BigInt.asIntN(32, value >> 32n)),
];

/** The low half of XXH64 with seed 0: the checksum of Zstandard frames. */
export function xxh64Low(bytes: Uint8Array): number {
  const [p1, p2, p3, p4, p5] = P64;
  const view = viewOf(bytes);
  const striped = bytes.length - (bytes.length % 32);
  let hash: bigint = p5;
  if (striped > 0) {
    const lane = (start: number, seed: bigint): bigint => lane64(view, start, striped, seed);
    const lanes = [lane(0, p1 + p2), lane(8, p2), lane(16, 0n), lane(24, -p1)] as const;
    hash = rotate64(lanes[0], 1n) + rotate64(lanes[1], 7n) + rotate64(lanes[2], 12n) + rotate64(lanes[3], 18n);
    for (const sum of lanes) hash = (hash ^ round64(sum)) * p1 + p4;
  }
  hash += BigInt(bytes.length);
  let at = striped;
  for (; at + 8 <= bytes.length; at += 8) hash = rotate64(hash ^ round64(view.getBigUint64(at, true)), 27n) * p1 + p4;
  for (; at + 4 <= bytes.length; at += 4) {
    hash = rotate64(hash ^ (BigInt(view.getUint32(at, true)) * p1), 23n) * p2 + p3;
  }
  for (; at < bytes.length; at++) hash = rotate64(hash ^ (BigInt(view.getUint8(at)) * p5), 11n) * p1;
  hash = wrap64(hash);
  hash = wrap64((hash ^ (hash >> 33n)) * p2);
  hash = wrap64((hash ^ (hash >> 29n)) * p3);
  return Number(BigInt.asUintN(32, hash ^ (hash >> 32n)));
}

/** One of the four accumulators. This loop sees all the data, so it works on 32-bit halves and not on bigints. */
function lane64(view: DataView, start: number, end: number, seed: bigint): bigint {
  const [p1Low, p1High] = halves(P64[0]);
  const [p2Low, p2High] = halves(P64[1]);
  let [low, high] = halves(seed);
  for (let at = start; at < end; at += 32) {
    const wordLow = view.getInt32(at, true);
    const sum = (low >>> 0) + (Math.imul(wordLow, p2Low) >>> 0);
    const carry = sum > 0xffffffff ? 1 : 0;
    const sumHigh = (high + carry + productHigh(wordLow, view.getInt32(at + 4, true), p2Low, p2High)) | 0;
    const rotatedLow = (sum << 31) | (sumHigh >>> 1);
    low = Math.imul(rotatedLow, p1Low);
    high = productHigh(rotatedLow, (sumHigh << 31) | (sum >>> 1), p1Low, p1High);
  }
  return (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
}

/** Bits 32 to 63 of the product of two 64-bit numbers. */
function productHigh(aLow: number, aHigh: number, bLow: number, bHigh: number): number {
  const first = (Math.imul(aLow >>> 16, bLow & 0xffff) + (Math.imul(aLow & 0xffff, bLow & 0xffff) >>> 16)) | 0;
  const second = (Math.imul(aLow & 0xffff, bLow >>> 16) + (first & 0xffff)) | 0;
  const carried = Math.imul(aLow >>> 16, bLow >>> 16) + (first >>> 16) + (second >>> 16);
  return (carried + Math.imul(aLow, bHigh) + Math.imul(aHigh, bLow)) | 0;
}
