import { type ByteString, cString, toByteString, toBytes } from '../../../lib/bytes.ts';

export const TFTP_PORT = 69;
export const DEFAULT_BLOCK_SIZE = 512;
export const SMALLEST_BLOCK_SIZE = 8;
/** Block numbers have 16 bits, and go on from 0. */
export const BLOCK_NUMBERS = 0x10000;

export const TFTP_ERROR = { notFound: 1, denied: 2, full: 3, badOption: 8 } as const;

/** By names in lower case (RFC 2347). */
export type TftpOptions = ReadonlyMap<string, ByteString>;

export interface TftpRequest {
  readonly kind: 'read' | 'write';
  readonly path: ByteString;
  readonly options: TftpOptions;
}

export type TftpMessage =
  | TftpRequest
  | { readonly kind: 'data'; readonly block: number; readonly data: Uint8Array }
  | { readonly kind: 'ack'; readonly block: number }
  | { readonly kind: 'error'; readonly code: number; readonly text: ByteString }
  | { readonly kind: 'options'; readonly options: TftpOptions };

/** In the order of their opcodes, from 1. */
const KINDS = ['read', 'write', 'data', 'ack', 'error', 'options'] as const;

export function encodeTftp(message: TftpMessage): Buffer {
  const opcode = KINDS.indexOf(message.kind) + 1;
  const numbered = (number: number, rest: Uint8Array = Buffer.alloc(0)): Buffer =>
    Buffer.concat([Buffer.of(0, opcode, number >> 8, number), rest]);
  const strings = (texts: ByteString[]): Buffer => Buffer.concat([Buffer.of(0, opcode), terminated(texts)]);
  switch (message.kind) {
    case 'data':
      return numbered(message.block, message.data);
    case 'ack':
      return numbered(message.block);
    case 'error':
      return numbered(message.code, terminated([message.text]));
    case 'options':
      return strings([...message.options].flat());
    default:
      return strings([message.path, 'octet', ...[...message.options].flat()]);
  }
}

export function decodeTftp(bytes: Buffer): TftpMessage | undefined {
  if (bytes.length < 4) return undefined;
  const kind = KINDS[bytes.readUInt16BE(0) - 1];
  const number = bytes.readUInt16BE(2);
  if (kind === undefined) return undefined;
  if (kind === 'data') return { kind, block: number, data: bytes.subarray(4) };
  if (kind === 'ack') return { kind, block: number };
  if (kind === 'error') return { kind, code: number, text: cString(bytes.subarray(4)) };
  const texts = toByteString(bytes.subarray(2)).split('\0').slice(0, -1);
  if (kind === 'options') return { kind, options: pairUp(texts) };
  const [path, mode, ...options] = texts;
  return path === undefined || mode === undefined ? undefined : { kind, path, options: pairUp(options) };
}

/** Undefined if the option is absent, or no decimal number. */
export function numericOption(options: TftpOptions, name: string): number | undefined {
  const text = options.get(name) ?? '';
  return /^\d{1,15}$/.test(text) ? Number(text) : undefined;
}

function terminated(texts: ByteString[]): Buffer {
  return toBytes(texts.map((text) => `${text}\0`).join(''));
}

function pairUp(texts: ByteString[]): TftpOptions {
  const options = new Map<string, ByteString>();
  for (let at = 0; at + 1 < texts.length; at += 2) options.set(texts[at]?.toLowerCase() ?? '', texts[at + 1] ?? '');
  return options;
}
