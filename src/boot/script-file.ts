import type { ByteString } from '../../lib/bytes.ts';
import { decodeTextFile } from '../../lib/text-file.ts';

/** The script in a file that the user names. */
export function scriptFromFile(bytes: Uint8Array, name: string): ByteString {
  return decodeTextFile(bytes, name);
}
