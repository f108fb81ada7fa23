import { asBuffer, type ByteString, toByteString } from '../../lib/bytes.ts';
import { crc32 } from '../../lib/crc32.ts';
import { BoardError } from '../../lib/errors.ts';
import type { Header, ImageLayout } from '../profile/env-config.ts';
import type { Variable } from '../profile/profile.ts';
import { type Entry, formatVariables, parseVariables } from './format.ts';

export type ByteOrder = 'little' | 'big';

export interface EnvImage {
  readonly entries: readonly Entry[];
  readonly byteOrder: ByteOrder;
  /** 0 when the header has none. */
  readonly flag: number;
}

export const FLAG_OFFSET = 4;
export const HEADER_SIZE: Readonly<Record<Header, number>> = { plain: 4, flagged: 5, broadcom: 12 };
const BROADCOM_MAGIC = 0x75456e76;

const crcOffset = (header: Header): number => (header === 'broadcom' ? 8 : 0);

/** How many bytes of variables fit, with the final NUL. */
export function capacity({ size, header }: ImageLayout): number {
  return size - HEADER_SIZE[header];
}

/** Fails with U-Boot's line when `text` and its final NUL need more than `room`. */
export function checkFits(text: ByteString, room: number): void {
  if (text.length >= room) {
    throw new BoardError(`Env export buffer too small: ${room}, but need ${text.length + 1}`, 'ENOMEM');
  }
}

export function encodeImage(
  variables: readonly Variable[],
  layout: ImageLayout,
  { flag, byteOrder }: Omit<EnvImage, 'entries'>,
): Uint8Array {
  const { size, header } = layout;
  const text = formatVariables(variables, '\0');
  checkFits(text, capacity(layout));
  const image = Buffer.alloc(size);
  image.write(text, HEADER_SIZE[header], 'latin1');
  if (header === 'flagged') image[FLAG_OFFSET] = flag;
  if (header === 'broadcom') {
    image.writeUInt32LE(BROADCOM_MAGIC, 0);
    image.writeUInt32LE(size - crcOffset(header), 4);
  }
  const crc = crc32(image.subarray(HEADER_SIZE[header]));
  if (byteOrder === 'big') image.writeUInt32BE(crc, crcOffset(header));
  else image.writeUInt32LE(crc, crcOffset(header));
  return image;
}

/** Undefined when the CRC is bad in both byte orders. */
export function decodeImage(bytes: Uint8Array, header: Header): EnvImage | undefined {
  if (bytes.length <= HEADER_SIZE[header]) return undefined;
  const image = asBuffer(bytes);
  const data = image.subarray(HEADER_SIZE[header]);
  const crc = crc32(data);
  const little = crc === image.readUInt32LE(crcOffset(header));
  if (!little && crc !== image.readUInt32BE(crcOffset(header))) return undefined;
  const end = data.indexOf('\0\0');
  return {
    entries: parseVariables(toByteString(end < 0 ? data : data.subarray(0, end)), '\0'),
    byteOrder: little ? 'little' : 'big',
    flag: header === 'flagged' ? image.readUInt8(FLAG_OFFSET) : 0,
  };
}
