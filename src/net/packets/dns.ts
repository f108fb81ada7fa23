// As much of DNS (RFC 1035) as it takes to ask for one address.
import { type ByteString, toByteString, toBytes } from '../../../lib/bytes.ts';
import { newRecord, readRecord, u16be, u32be } from '../../../lib/record.ts';
import { IP_SIZE, type Ip } from '../address.ts';

export const DNS_PORT = 53;

/** A question for the IPv4 address of one name, or the answer to it. */
export interface DnsMessage {
  readonly id: number;
  readonly isReply: boolean;
  readonly name: ByteString;
  /** The first address among the answers. */
  readonly address?: Ip | undefined;
}

const HEADER = { id: u16be(0), flags: u16be(2), questionCount: u16be(4), answerCount: u16be(6) };
const HEADER_SIZE = 12;
/** What follows the name in a question. */
const QUESTION = { type: u16be(0), class: u16be(2) };
const QUESTION_SIZE = 4;
/** What follows the name in an answer, up to its data. */
const RECORD = { type: u16be(0), class: u16be(2), timeToLive: u32be(4), dataLength: u16be(8) };
const RECORD_SIZE = 10;
/** The same with the data of an address record. */
const ADDRESS_RECORD = { ...RECORD, address: u32be(RECORD_SIZE) };
const ADDRESS_RECORD_SIZE = RECORD_SIZE + IP_SIZE;

const FLAG = { reply: 0x8000, wantsRecursion: 0x0100, recursed: 0x0080, noSuchName: 3 };
const TYPE_ADDRESS = 1;
const CLASS_INTERNET = 1;
/** In place of a label's length: this byte and the next point to the rest of the name. */
const POINTER = 0xc0;
const POINTER_SIZE = 2;
const ANSWER_SECONDS = 3600;

export function encodeDns(message: DnsMessage): Buffer {
  const { id, name, address } = message;
  const answerCount = address === undefined ? 0 : 1;
  const pieces = [
    newRecord(HEADER, HEADER_SIZE, { id, flags: flagsOf(message), questionCount: 1, answerCount }),
    encodeName(name),
    newRecord(QUESTION, QUESTION_SIZE, { type: TYPE_ADDRESS, class: CLASS_INTERNET }),
  ];
  if (address !== undefined) pieces.push(encodeAnswer(address));
  return Buffer.concat(pieces);
}

function flagsOf({ isReply, address }: DnsMessage): number {
  if (!isReply) return FLAG.wantsRecursion;
  const outcome = address === undefined ? FLAG.noSuchName : 0;
  return FLAG.reply | FLAG.wantsRecursion | FLAG.recursed | outcome;
}

function encodeName(name: ByteString): Buffer {
  const labels = name.split('.').filter((label) => label !== '');
  const counted = labels.map((label) => String.fromCharCode(label.length) + label);
  return toBytes(`${counted.join('')}\0`);
}

function encodeAnswer(address: Ip): Buffer {
  const nameInQuestion = Buffer.of(POINTER, HEADER_SIZE);
  const record = newRecord(ADDRESS_RECORD, ADDRESS_RECORD_SIZE, {
    type: TYPE_ADDRESS,
    class: CLASS_INTERNET,
    timeToLive: ANSWER_SECONDS,
    dataLength: IP_SIZE,
    address,
  });
  return Buffer.concat([nameInQuestion, record]);
}

export function decodeDns(bytes: Buffer): DnsMessage | undefined {
  if (bytes.length < HEADER_SIZE) return undefined;
  const { id, flags, questionCount, answerCount } = readRecord(HEADER, bytes);
  if (questionCount !== 1) return undefined;
  const { name, rest } = readName(bytes.subarray(HEADER_SIZE));
  if (rest.length < QUESTION_SIZE) return undefined;
  const address = firstAddress(rest.subarray(QUESTION_SIZE), answerCount);
  return { id, isReply: (flags & FLAG.reply) !== 0, name, address };
}

/** Aliases come before the address that they lead to. */
function firstAddress(answers: Buffer, count: number): Ip | undefined {
  let unread = answers;
  for (let left = count; left > 0; left--) {
    const { rest } = readName(unread);
    if (rest.length < ADDRESS_RECORD_SIZE) return undefined;
    const record = readRecord(RECORD, rest);
    if (record.type === TYPE_ADDRESS && record.class === CLASS_INTERNET && record.dataLength === IP_SIZE) {
      return ADDRESS_RECORD.address.read(rest);
    }
    unread = rest.subarray(RECORD_SIZE + record.dataLength);
  }
  return undefined;
}

/** A pointer ends the name and is not followed: only the question's name is needed, and that comes first. */
function readName(bytes: Buffer): { name: ByteString; rest: Buffer } {
  const labels: ByteString[] = [];
  let at = 0;
  for (let length = bytes[at]; length && length < POINTER; length = bytes[at]) {
    labels.push(toByteString(bytes.subarray(at + 1, at + 1 + length)));
    at += 1 + length;
  }
  const endSize = bytes[at] ? POINTER_SIZE : 1;
  return { name: labels.join('.'), rest: bytes.subarray(at + endSize) };
}
