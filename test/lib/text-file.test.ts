import { expect, test } from 'vitest';
import { encodeUtf8 } from '../../lib/bytes.ts';
import { decodeTextFile } from '../../lib/text-file.ts';

const TEXT = 'a=grün\nb=2\n';
const wide = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['a byte-order mark and CRLF', Buffer.from(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`)],
  ['CR alone', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['UTF-16LE', wide(`\ufeff${TEXT}`)],
  ['UTF-16BE', wide(`\ufeff${TEXT}`).swap16()],
  ['UTF-16 without a mark', wide(TEXT)],
])('%s gives the same text', (_, bytes) => {
  expect(decodeTextFile(bytes, 'file')).toBe(encodeUtf8(TEXT));
});

test('bytes that are not UTF-8 pass through', () => {
  expect(decodeTextFile(Buffer.from('a=\xfc\n', 'latin1'), 'file')).toBe('a=\xfc\n');
});

test('UTF-32 and cut-off UTF-16 are refused by name', () => {
  expect(() => decodeTextFile(Buffer.from('fffe000061000000', 'hex'), 'file')).toThrow('file is UTF-32');
  expect(() => decodeTextFile(Buffer.from('fffe610062', 'hex'), 'file')).toThrow('half a character');
});
