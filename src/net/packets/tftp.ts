// TFTP (RFC 1350), with the options of RFC 2347, RFC 2348 and RFC 2349.

import { type ByteString, cString, toByteString, toBytes } from '../../../lib/bytes.ts';
import { u16be } from '../../../lib/record.ts';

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

const OPCODE = u16be(0);
/** How data, an acknowledgement and an error begin. `number` is the block's, or the error's code. */
const NUMBERED = { opcode: OPCODE, number: u16be(2) };
const NUMBERED_SIZE = 4;
const NOTHING = new Uint8Array();

export function encodeTftp(message: TftpMessage): Buffer {
  const opcode = KINDS.indexOf(message.kind) + 1;
  switch (message.kind) {
    case 'data':
      return encodeNumbered(opcode, message.block, message.data);
    case 'ack':
      return encodeNumbered(opcode, message.block, NOTHING);
    case 'error':
      return encodeNumbered(opcode, message.code, terminated([message.text]));
    case 'options':
      return encodeTexts(opcode, [...message.options].flat());
    default:
      return encodeTexts(opcode, [message.path, 'octet', ...[...message.options].flat()]);
  }
}

function encodeNumbered(opcode: number, number: number, rest: Uint8Array): Buffer {
  const bytes = Buffer.allocUnsafe(NUMBERED_SIZE + rest.length);
  NUMBERED.opcode.write(bytes, opcode);
  NUMBERED.number.write(bytes, number % BLOCK_NUMBERS);
  bytes.set(rest, NUMBERED_SIZE);
  return bytes;
}

function encodeTexts(opcode: number, texts: ByteString[]): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(OPCODE.size), terminated(texts)]);
  OPCODE.write(bytes, opcode);
  return bytes;
}

export function decodeTftp(bytes: Buffer): TftpMessage | undefined {
  if (bytes.length < NUMBERED_SIZE) return undefined;
  const kind = KINDS[OPCODE.read(bytes) - 1];
  if (kind === undefined) return undefined;
  const number = NUMBERED.number.read(bytes);
  if (kind === 'data') return { kind, block: number, data: bytes.subarray(NUMBERED_SIZE) };
  if (kind === 'ack') return { kind, block: number };
  if (kind === 'error') return { kind, code: number, text: cString(bytes.subarray(NUMBERED_SIZE)) };
  const texts = toByteString(bytes.subarray(OPCODE.size)).split('\0').slice(0, -1);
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
  for (let at = 0; at + 1 < texts.length; at += 2) {
    const [name = '', value = ''] = texts.slice(at, at + 2);
    options.set(name.toLowerCase(), value);
  }
  return options;
}
