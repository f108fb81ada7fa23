import type { Ram } from '../../../drivers/ram.ts';
import { alignDown, hex, KiB, MiB, upperHex } from '../../../lib/numbers.ts';
import { parseHex, parseStrict } from '../../../lib/parse-number.ts';
import type { Console } from '../../console/console.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import { parseValue } from './access.ts';

const FALLBACK_SEED = 0xdeadbeef;
const WORD = 8;
const STEP_BYTES = 64 * KiB;

/** Marsaglia's 32-bit xorshift, so that a seed gives the same bytes as on a board. */
function xorshift(seed: number): () => number {
  let state = seed;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state;
  };
}

export const random = defineCommand({
  name: 'random',
  summary: 'write bytes that look random; the same seed gives the same ones',
  usage: '<address> <length> [<seed>]',
  minArgs: 2,
  maxArgs: 3,
  run({ ram, console, random }, [at = '', lengthText = '', seedText]) {
    const seed = seedText === undefined ? random.uint32() | 1 : Number(BigInt.asUintN(32, parseValue(seedText)));
    if (seed === 0) console.println('The seed cannot be 0. Using 0xDEADBEEF.');
    const next = xorshift(seed || FALLBACK_SEED);
    const bytes = ram.writable(parseHex(at), parseHex(lengthText));
    const whole = alignDown(bytes.length, 4);
    for (let offset = 0; offset < whole; offset += 4) bytes.writeInt32LE(next(), offset);
    for (let offset = whole; offset < bytes.length; offset++) bytes[offset] = next();
    console.println(`${bytes.length} bytes filled with random data`);
  },
});

/** `count` words from `first`, each `step` more than the one before. */
function ramp(first: bigint, step: bigint, count: number): Uint8Array {
  const words = new BigUint64Array(count);
  for (let index = 0, value = first; index < count; index++, value += step) words[index] = value;
  return new Uint8Array(words.buffer);
}

function countWrongWords(ram: Ram, address: number, expected: Uint8Array): number {
  const actual = ram.view(address, expected.length);
  if (actual.equals(expected)) return 0;
  const wrongBytes = [...expected.keys()].filter((at) => actual[at] !== expected[at]);
  return new Set(wrongBytes.map((at) => alignDown(at, WORD))).size;
}

/** One iteration of `mtest`: the range gets words that begin at `pattern` and go on by `step`. */
interface Iteration {
  readonly start: number;
  readonly length: number;
  readonly pattern: bigint;
  readonly step: bigint;
}

/** Hands the words of an iteration to `visit` piece by piece, until Ctrl-C. */
async function eachPiece(
  console: Console,
  { start, length, pattern, step }: Iteration,
  visit: (address: number, words: Uint8Array) => void,
): Promise<void> {
  for (let offset = 0; offset < length && !console.interrupted; offset += STEP_BYTES) {
    const first = pattern + step * BigInt(offset / WORD);
    const count = Math.min(STEP_BYTES, length - offset) / WORD;
    visit(start + offset, ramp(first, step, count));
    await console.breathe();
  }
}

export const mtest = defineCommand({
  name: 'mtest',
  summary: 'write patterns to memory and read them back',
  usage: '[<start> [<end> [<pattern> [<iterations>]]]]',
  details: 'Without a number of iterations it runs until Ctrl-C.',
  maxArgs: 4,
  repeatable: true,
  async run({ ram, console }, args) {
    const numbers = args.map((arg) => parseStrict(arg, 16));
    if (numbers.includes(undefined)) return USAGE;
    const [start = ram.base + MiB, end = ram.base + MiB + 4 * KiB, , iterations = 0] = numbers;
    if (end < start) {
      console.println('Refusing to do empty test');
      return USAGE;
    }
    const length = alignDown(end - start, WORD);
    ram.check(start, length);
    console.println(`Testing ${hex(start, 8)} ... ${hex(end, 8)}:`);
    const given = parseValue(args[2] ?? '0');
    const isNegative = BigInt.asIntN(64, given) < 0n;
    const flipped = BigInt.asUintN(64, isNegative ? -given : ~given);
    let errors = 0;
    let done = 0;
    for (; (iterations === 0 || done < iterations) && !console.interrupted; done++) {
      const iteration: Iteration =
        done % 2 === 0 ? { start, length, pattern: given, step: 1n } : { start, length, pattern: flipped, step: -1n };
      const shown = upperHex(iteration.pattern, 16);
      console.print(`\rPattern ${shown}  Writing...${' '.repeat(12)}${'\b'.repeat(10)}`);
      await eachPiece(console, iteration, (address, words) => ram.write(address, words));
      console.print('Reading...');
      await eachPiece(console, iteration, (address, words) => {
        errors += countWrongWords(ram, address, words);
      });
      await console.breathe();
    }
    console.println(`\nTested ${done} iteration(s) with ${errors} errors.`);
    return errors > 0 || console.interrupted ? 1 : 0;
  },
});
