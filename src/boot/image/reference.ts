import type { Ram } from '../../../drivers/ram.ts';
import { BLOB_MAGIC } from '../../../dts/blob.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { LEGACY_MAGIC } from './legacy.ts';

/** An argument that points at an image: `addr`, `[addr]:image` or `[addr]#configuration`. */
export interface ImageReference {
  readonly address: number;
  readonly image?: ByteString;
  readonly configuration?: ByteString;
}

export function parseReference(text: ByteString, defaultAddress: number): ImageReference {
  const mark = text.includes('#') ? text.indexOf('#') : text.indexOf(':');
  const address = mark === 0 ? defaultAddress : parseHex(text);
  if (mark < 0) return { address };
  const name = text.slice(mark + 1);
  return text[mark] === '#' ? { address, configuration: name } : { address, image: name };
}

/** By the magic number alone, so a plain devicetree counts as a FIT. */
export function formatAt(ram: Ram, address: number): 'legacy' | 'fit' | undefined {
  const magic = ram.view(address, 4).readUInt32BE();
  if (magic === LEGACY_MAGIC) return 'legacy';
  return magic === BLOB_MAGIC ? 'fit' : undefined;
}
