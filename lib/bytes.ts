/** Firmware text: one character for each byte, so that any value survives. UTF-8 is converted at the edges. */
export type ByteString = string;

/** The same memory as a Buffer, without a copy. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function toByteString(bytes: Uint8Array): ByteString {
  return asBuffer(bytes).toString('latin1');
}

export function toBytes(text: ByteString): Buffer {
  return Buffer.from(text, 'latin1');
}

/** The text up to the first NUL, or all of it. */
export function cString(bytes: Uint8Array): ByteString {
  const end = bytes.indexOf(0);
  return toByteString(end < 0 ? bytes : bytes.subarray(0, end));
}

const NON_ASCII = /[^\0-\x7f]/;

export function encodeUtf8(text: string): ByteString {
  return NON_ASCII.test(text) ? Buffer.from(text, 'utf8').toString('latin1') : text;
}

export function decodeUtf8(text: ByteString): string {
  return NON_ASCII.test(text) ? toBytes(text).toString('utf8') : text;
}

/** Lower-case hex digits, two for each byte. */
export function toHex(bytes: Uint8Array, separator = ''): string {
  const digits = asBuffer(bytes).toString('hex');
  return separator ? digits.replace(/..(?!$)/g, (pair) => pair + separator) : digits;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return Buffer.compare(a, b) === 0;
}

export function isFilledWith(bytes: Uint8Array, value: number): boolean {
  // Equal to itself shifted by one means constant, and the comparison runs natively.
  return bytes.length === 0 || (bytes[0] === value && sameBytes(bytes.subarray(1), bytes.subarray(0, -1)));
}
