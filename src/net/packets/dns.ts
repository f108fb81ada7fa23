import { type ByteString, toByteString, toBytes } from '../../../lib/bytes.ts';
import type { Ip } from '../address.ts';

export const DNS_PORT = 53;

/** A question for the IPv4 address of one name, or the answer to it. */
export interface DnsMessage {
  readonly id: number;
  readonly isReply: boolean;
  readonly name: ByteString;
  /** The first address among the answers. */
  readonly address?: Ip | undefined;
}

const HEADER = 12;
const FLAG = { reply: 0x8000, wantsRecursion: 0x0100, recursed: 0x0080, noSuchName: 3 };
/** The type and the class of a record. */
const INTERNET_ADDRESS = 0x0001_0001;
const POINTER = 0xc0;
const RECORD_HEADER = 10;
const ANSWER_SECONDS = 3600;

export function encodeDns({ id, isReply, name, address }: DnsMessage): Buffer {
  const header = Buffer.alloc(HEADER);
  const outcome = address === undefined ? FLAG.noSuchName : 0;
  header.writeUInt16BE(id, 0);
  header.writeUInt16BE(FLAG.wantsRecursion | (isReply ? FLAG.reply | FLAG.recursed | outcome : 0), 2);
  header.writeUInt16BE(1, 4);
  const labels = name.split('.').filter((label) => label !== '');
  const question = toBytes(`${labels.map((label) => String.fromCharCode(label.length) + label).join('')}\0\0\0\0\0`);
  question.writeUInt32BE(INTERNET_ADDRESS, question.length - 4);
  if (address === undefined) return Buffer.concat([header, question]);
  header.writeUInt16BE(1, 6);
  const answer = Buffer.alloc(2 + RECORD_HEADER + 4);
  answer.set([POINTER, HEADER]);
  answer.writeUInt32BE(INTERNET_ADDRESS, 2);
  answer.writeUInt32BE(ANSWER_SECONDS, 6);
  answer.writeUInt16BE(4, 10);
  answer.writeUInt32BE(address, 12);
  return Buffer.concat([header, question, answer]);
}

export function decodeDns(bytes: Buffer): DnsMessage | undefined {
  if (bytes.length < HEADER || bytes.readUInt16BE(4) !== 1) return undefined;
  const { name, end } = readName(bytes, HEADER);
  if (end + 4 > bytes.length) return undefined;
  const isReply = (bytes.readUInt16BE(2) & FLAG.reply) !== 0;
  return { id: bytes.readUInt16BE(0), isReply, name, address: firstAddress(bytes, end + 4) };
}

/** Aliases come before the address that they lead to. */
function firstAddress(bytes: Buffer, start: number): Ip | undefined {
  for (let left = bytes.readUInt16BE(6), at = start; left > 0; left--) {
    const record = bytes.subarray(readName(bytes, at).end);
    if (record.length < RECORD_HEADER + 4) return undefined;
    const length = record.readUInt16BE(8);
    if (record.readUInt32BE(0) === INTERNET_ADDRESS && length === 4) return record.readUInt32BE(RECORD_HEADER);
    at = bytes.length - record.length + RECORD_HEADER + length;
  }
  return undefined;
}

/** A pointer ends the name and is not followed: only the question's name is needed, and that comes first. */
function readName(bytes: Buffer, start: number): { name: ByteString; end: number } {
  const labels: ByteString[] = [];
  let at = start;
  for (let length = bytes[at]; length && length < POINTER; length = bytes[at]) {
    labels.push(toByteString(bytes.subarray(at + 1, at + 1 + length)));
    at += 1 + length;
  }
  return { name: labels.join('.'), end: at + (bytes[at] ? 2 : 1) };
}
