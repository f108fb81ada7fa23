import { asBuffer, type ByteString, isFilledWith, toByteString } from '../../lib/bytes.ts';
import { crc32 } from '../../lib/crc32.ts';
import { BoardError } from '../../lib/errors.ts';
import { type Field, u8, u32be, u32le, writeRecord } from '../../lib/record.ts';
import type { Header, ImageLayout } from '../profile/env-config.ts';
import type { Variable } from '../profile/profile.ts';
import { type Entry, formatVariables, parseVariables } from './format.ts';

const BYTE_ORDERS = ['little', 'big'] as const;

export type ByteOrder = (typeof BYTE_ORDERS)[number];

export interface EnvImage {
  readonly entries: readonly Entry[];
  readonly byteOrder: ByteOrder;
  /** 0 when the header has none. */
  readonly flag: number;
}

// The CRC covers all that follows the header. It is in the byte order of the processor that wrote it.
export const PLAIN_HEADER = { crc: u32le(0), bigEndianCrc: u32be(0) };
export const FLAGGED_HEADER = { ...PLAIN_HEADER, flag: u8(4) };
/** `length` counts from the CRC to the end of the image. */
const BROADCOM_HEADER = { magic: u32le(0), length: u32le(4), crc: u32le(8), bigEndianCrc: u32be(8) };
const BROADCOM_MAGIC = 0x75456e76;

const HEADERS = { plain: PLAIN_HEADER, flagged: FLAGGED_HEADER, broadcom: BROADCOM_HEADER };
export const HEADER_SIZE: Readonly<Record<Header, number>> = { plain: 4, flagged: 5, broadcom: 12 };

function crcField(header: Header, byteOrder: ByteOrder): Field<number> {
  return byteOrder === 'big' ? HEADERS[header].bigEndianCrc : HEADERS[header].crc;
}

/** 0 when the header has none. */
export function readFlag(image: Uint8Array, header: Header): number {
  return header === 'flagged' ? FLAGGED_HEADER.flag.read(image) : 0;
}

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
  if (header === 'flagged') FLAGGED_HEADER.flag.write(image, flag);
  if (header === 'broadcom') {
    writeRecord(BROADCOM_HEADER, image, { magic: BROADCOM_MAGIC, length: size - BROADCOM_HEADER.crc.offset });
  }
  crcField(header, byteOrder).write(image, crc32(image.subarray(HEADER_SIZE[header])));
  return image;
}

/** Undefined when the CRC is bad in both byte orders. */
export function decodeImage(bytes: Uint8Array, header: Header): EnvImage | undefined {
  if (bytes.length <= HEADER_SIZE[header]) return undefined;
  const data = asBuffer(bytes).subarray(HEADER_SIZE[header]);
  // A new board starts on erased flash. Only four erased bytes have a CRC that reads as erased too.
  if (data.length !== 4 && isFilledWith(bytes, 0xff)) return undefined;
  const crc = crc32(data);
  const byteOrder = BYTE_ORDERS.find((order) => crcField(header, order).read(bytes) === crc);
  if (!byteOrder) return undefined;
  const end = data.indexOf('\0\0');
  const text = toByteString(end < 0 ? data : data.subarray(0, end));
  return { entries: parseVariables(text, '\0'), byteOrder, flag: readFlag(bytes, header) };
}
