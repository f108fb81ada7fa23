import { type ByteString, toHex } from '../../../lib/bytes.ts';
import { DIGEST_NAMES, digest } from '../../../lib/digest.ts';
import { BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { defineCommand, type Outcome, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { wordAt } from '../../shell/flags.ts';

const VERIFY_FLAG = wordAt(0, { '-v': 'compare it with the one that is given, and fail if they differ' });

/** `*address`, the digits themselves, or a variable that holds them. */
function expectedSum({ ram, env }: Firmware, text: ByteString, algorithm: string, length: number): string {
  if (text.startsWith('*')) return toHex(ram.view(parseHex(text.slice(1)), length));
  const digits = text.length === length * 2 ? text : env.get(text);
  if (digits?.length === length * 2) return digits.toLowerCase();
  throw new BoardError(
    `Expected ${length * 2} hex digits in env var\nERROR: ${text} does not contain a valid ${algorithm} sum`,
  );
}

/** `target` is `*address` or a variable: where the sum goes, or with `verify` what it must be. */
function sum(
  firmware: Firmware,
  algorithm: string,
  verify: boolean,
  [at, lengthText, target]: readonly (ByteString | undefined)[],
): Outcome {
  const { ram, console, env } = firmware;
  if (at === undefined || lengthText === undefined || (verify && target === undefined)) return USAGE;
  const address = parseHex(at);
  const length = parseHex(lengthText);
  const bytes = digest(algorithm, ram.chunks(address, length));
  if (!bytes) {
    console.println(`Unknown hash algorithm '${algorithm}'`);
    return USAGE;
  }
  const last = BigInt.asUintN(64, BigInt(address + length - 1));
  const line = `${algorithm} for ${hex(address, 8)} ... ${hex(last, 8)} ==> ${toHex(bytes)}`;
  if (verify) {
    const expected = expectedSum(firmware, target ?? '', algorithm, bytes.length);
    if (expected !== toHex(bytes)) throw new BoardError(`${line} != ${expected} ** ERROR **`, 'EBADMSG');
    return 0;
  }
  console.println(line);
  if (target?.startsWith('*')) ram.write(parseHex(target.slice(1)), bytes);
  else if (target !== undefined) env.set(target, toHex(bytes));
  return 0;
}

export const crc32 = defineCommand({
  name: 'crc32',
  summary: 'compute or check the CRC-32 of memory',
  usage: ['<address> <length> [<address to store it at>]', '-v <address> <length> <crc> | <variable> | *<address>'],
  flags: VERIFY_FLAG,
  maxArgs: 4,
  repeatable: true,
  run(firmware, args, { flags }) {
    if (flags.has('-v')) return sum(firmware, 'crc32', true, args);
    const [at, length, target] = args;
    // Here the target is an address, with or without its *.
    return sum(firmware, 'crc32', false, [at, length, target?.replace(/^\*?/, '*')]);
  },
});

export const hash = defineCommand({
  name: 'hash',
  summary: 'compute or check a digest of memory',
  usage: [
    '<algorithm> <address> <length> [<variable> | *<address>]',
    '-v <algorithm> <address> <length> <digest> | <variable> | *<address>',
  ],
  details: `Algorithms: ${DIGEST_NAMES.join(', ')}.`,
  flags: VERIFY_FLAG,
  maxArgs: 5,
  repeatable: true,
  complete: (_, args) => (args.length === 1 ? DIGEST_NAMES : []),
  run: (firmware, [algorithm = '', ...rest], { flags }) =>
    sum(firmware, algorithm.toLowerCase(), flags.has('-v'), rest),
});

export const md5sum = defineCommand({
  name: 'md5sum',
  summary: 'show the MD5 of a range of memory, and keep it if asked',
  usage: '<address> <length> [<variable> | *<address>]',
  maxArgs: 3,
  repeatable: true,
  run: (firmware, args) => sum(firmware, 'md5', false, args),
});
