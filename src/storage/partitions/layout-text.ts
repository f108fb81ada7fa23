import type { ByteString } from '../../../lib/bytes.ts';
import { GiB, KiB, MiB } from '../../../lib/numbers.ts';
import { scanNumber } from '../../../lib/parse-number.ts';

/** The `key=value` fields of one partition in a layout. A bare flag is there without a value. */
export type Fields = ReadonlyMap<string, ByteString | undefined>;

/** The text that `gpt` and `mbr` take: `[uuid_disk=...;]name=a,size=1M;name=b,size=-`. */
export function parseLayout(text: ByteString): { diskId: ByteString | undefined; partitions: Fields[] } {
  const groups = text.replace(/;$/, '').split(';').map(parseFields);
  const diskId = groups[0]?.get('uuid_disk');
  return { diskId, partitions: diskId === undefined ? groups : groups.slice(1) };
}

function parseFields(text: ByteString): Fields {
  const pairs = text.split(',').map((field): [string, ByteString | undefined] => {
    const [, key = '', value] = /^[ \t\r\n]*([^=]*)(?:=(.*))?$/s.exec(field) ?? [];
    return [key, value];
  });
  // The first of two equal keys counts.
  return new Map(pairs.reverse());
}

export function hasFlag(fields: Fields, flag: string): boolean {
  return fields.has(flag) && fields.get(flag) === undefined;
}

const UNITS: Readonly<Record<string, number>> = { k: KiB, m: MiB, g: GiB };

/** A number of bytes with an optional K, M or G, in whole blocks. `-`, like any other text, is 0. */
export function parseBlocks(text: ByteString, blockSize: number): number {
  const { value, rest } = scanNumber(text, 0);
  const unit = UNITS[rest.charAt(0).toLowerCase()] ?? 1;
  return Math.floor((Number(value) * unit) / blockSize);
}
