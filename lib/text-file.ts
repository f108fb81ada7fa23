import { asBuffer, type ByteString, encodeUtf8, toByteString } from './bytes.ts';
import { BoardError } from './errors.ts';

/**
 * The contents of a text file that a flag names, as UTF-8 with LF line ends, however an editor saved it.
 * Bytes that are not UTF-8 pass through unchanged. `name` is for the error message.
 */
export function decodeTextFile(bytes: Uint8Array, name: string): ByteString {
  const text = decodeWide(asBuffer(bytes), name) ?? toByteString(bytes);
  const withoutMark = text.replace(/^(\xef\xbb\xbf)+/, '');
  // A lone CR ends a line only in a file that has no LF at all.
  const lineEnd = text.includes('\n') ? /\r+\n/g : /\r/g;
  return withoutMark.replace(lineEnd, '\n');
}

function decodeWide(bytes: Buffer, name: string): ByteString | undefined {
  if (bytes.length < 2) return undefined;
  const head = bytes.toString('hex', 0, 4);
  if (head === 'fffe0000' || head === '0000feff') throw new BoardError(`${name} is UTF-32 text: save it as UTF-8`);
  // Without a byte-order mark, the zero half of a leading ASCII character gives UTF-16 away.
  const little = /^(fffe|(?!00)..00(?!00)..00)/.test(head);
  const big = /^(feff|00(?!00)..00(?!00)..)/.test(head);
  if (!little && !big) return undefined;
  if (bytes.length % 2) throw new BoardError(`${name} is UTF-16 text that ends in half a character`);
  return encodeUtf8((little ? bytes : Buffer.from(bytes).swap16()).toString('utf16le'));
}
