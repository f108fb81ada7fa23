import { BoardError } from '../../lib/errors.ts';

/** One line of a fw_env.config. */
export interface FwEnvLine {
  /** `file:line`, for messages. */
  readonly origin: string;
  readonly device: string;
  /** Negative counts from the end of the device. */
  readonly offset: number;
  readonly size: number;
  readonly sectorSize: number | undefined;
  readonly sectorCount: number | undefined;
}

/** One line for each copy. */
export type FwEnvLines = readonly [FwEnvLine, ...FwEnvLine[]];

/**
 * Reads the file that tells Linux's fw_printenv where the environment is: a line for each copy, with a device, an
 * offset, a size and perhaps a sector size and count. As there, an offset without `0x` is decimal, and the sizes are
 * always hexadecimal. `name` is for messages.
 */
export function parseFwEnvConfig(text: string, name: string): [FwEnvLine] | [FwEnvLine, FwEnvLine] {
  const lines = text.split('\n').flatMap((line, index) => {
    const [device, ...numbers] = line
      .replace(/(^|\s)#.*/, '')
      .trim()
      .split(/\s+/);
    return device ? [parseLine(`${name}:${index + 1}`, device, numbers)] : [];
  });
  const [first, second, third] = lines;
  if (!first) throw new BoardError(`${name} has no line with a device, an offset and a size`);
  if (third) throw new BoardError(`${third.origin}: an environment has at most two copies`);
  if (second && second.size !== first.size) {
    throw new BoardError(`${second.origin}: both copies must have the same size`);
  }
  return second ? [first, second] : [first];
}

function parseLine(origin: string, device: string, [offset = '', size = '', sectorSize, count]: string[]): FwEnvLine {
  const [, sign, digits] = /^([-+]?)(0x[\da-f]{1,12}|0[0-7]{0,16}|[1-9]\d{0,14})$/i.exec(offset) ?? [];
  const hexadecimal = (text: string): number =>
    /^(0x)?[\da-f]{1,12}$/i.test(text) ? Number.parseInt(text, 16) : Number.NaN;
  if (digits === undefined || Number.isNaN(hexadecimal(size))) {
    throw new BoardError(`${origin}: expected a device, an offset and a size, as in '/dev/mtd1 0x0 0x2000'`);
  }
  const magnitude = /^0\d/.test(digits) ? Number.parseInt(digits, 8) : Number(digits);
  return {
    origin,
    device,
    offset: sign === '-' ? 0 - magnitude : magnitude,
    size: hexadecimal(size),
    sectorSize: hexadecimal(sectorSize ?? '') || undefined,
    sectorCount: hexadecimal(count ?? '') || undefined,
  };
}
