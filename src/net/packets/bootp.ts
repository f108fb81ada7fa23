// BOOTP (RFC 951), and DHCP (RFC 2131), which is BOOTP with more options.
import { type ByteString, cString, toBytes } from '../../../lib/bytes.ts';
import { newRecord, raw, readRecord, u8, u16be, u32be } from '../../../lib/record.ts';
import { IP_SIZE, type Ip, MAC_SIZE, type Mac } from '../address.ts';
import { mac48 } from './fields.ts';

export const BOOTP_PORT = { server: 67, client: 68 } as const;

/** The options of RFC 2132 and RFC 5071 that are used here. */
export const OPTION = {
  netmask: 1,
  routers: 3,
  dnsServers: 6,
  hostname: 12,
  rootPath: 17,
  requestedIp: 50,
  leaseTime: 51,
  overload: 52,
  messageType: 53,
  serverId: 54,
  wanted: 55,
  maxMessageSize: 57,
  vendorClass: 60,
  bootFile: 67,
  pxeConfigFile: 209,
} as const;

export const DHCP = { discover: 1, offer: 2, request: 3, ack: 5 } as const;

export interface BootpMessage {
  readonly isReply: boolean;
  readonly id: number;
  readonly seconds: number;
  readonly clientMac: Mac;
  readonly yourIp: Ip;
  /** The server to load from. */
  readonly nextServer: Ip;
  readonly file: ByteString;
  readonly options: ReadonlyMap<number, Buffer>;
}

/** What comes before the options. */
const FIXED = {
  op: u8(0),
  htype: u8(1),
  hlen: u8(2),
  xid: u32be(4),
  secs: u16be(8),
  yiaddr: u32be(16),
  siaddr: u32be(20),
  chaddr: mac48(28),
  sname: raw(44, 64),
  file: raw(108, 128),
  cookie: u32be(236),
};
const FIXED_SIZE = 240;
const OPTION_HEADER = { code: u8(0), length: u8(1) };
const OPTION_HEADER_SIZE = 2;

const SHORTEST_MESSAGE = 300;
const COOKIE = 0x6382_5363;
const OPERATION = { request: 1, reply: 2 };
const HARDWARE_ETHERNET = 1;
/** The two options that are a single byte. */
const PAD = 0;
const END = 255;
/** The bits of the overload option: which fields hold more options. */
const OVERLOADED = { file: 1, sname: 2 };

const MOST_SECONDS = 0xffff;
const LONGEST_BOOT_FILE = FIXED.file.size - 1;
const LONGEST_OPTION = 255;

export function encodeBootp(message: BootpMessage): Buffer {
  const fixed = newRecord(FIXED, FIXED_SIZE, {
    op: message.isReply ? OPERATION.reply : OPERATION.request,
    htype: HARDWARE_ETHERNET,
    hlen: MAC_SIZE,
    xid: message.id,
    secs: Math.min(message.seconds, MOST_SECONDS),
    yiaddr: message.yourIp,
    siaddr: message.nextServer,
    chaddr: message.clientMac,
    file: toBytes(message.file.slice(0, LONGEST_BOOT_FILE)),
    cookie: COOKIE,
  });
  const options = [...message.options].flatMap(([code, whole]) => {
    const value = whole.subarray(0, LONGEST_OPTION);
    return [newRecord(OPTION_HEADER, OPTION_HEADER_SIZE, { code, length: value.length }), value];
  });
  const bytes = Buffer.concat([fixed, ...options, Buffer.of(END)]);
  return Buffer.concat([bytes], Math.max(bytes.length, SHORTEST_MESSAGE));
}

export function decodeBootp(bytes: Buffer): BootpMessage | undefined {
  if (bytes.length < FIXED_SIZE) return undefined;
  const fixed = readRecord(FIXED, bytes);
  if (fixed.htype !== HARDWARE_ETHERNET || fixed.hlen !== MAC_SIZE) return undefined;
  if (fixed.op !== OPERATION.request && fixed.op !== OPERATION.reply) return undefined;
  const options = new Map<number, Buffer>();
  if (fixed.cookie === COOKIE) readOptions(bytes.subarray(FIXED_SIZE), options);
  const overload = options.get(OPTION.overload)?.[0] ?? 0;
  if (overload & OVERLOADED.file) readOptions(fixed.file, options);
  if (overload & OVERLOADED.sname) readOptions(fixed.sname, options);
  return {
    isReply: fixed.op === OPERATION.reply,
    id: fixed.xid,
    seconds: fixed.secs,
    clientMac: fixed.chaddr,
    yourIp: fixed.yiaddr,
    nextServer: fixed.siaddr,
    file: overload & OVERLOADED.file ? '' : cString(fixed.file),
    options,
  };
}

function readOptions(area: Buffer, options: Map<number, Buffer>): void {
  let at = 0;
  while (at + OPTION_HEADER_SIZE <= area.length) {
    const code = OPTION_HEADER.code.read(area, at);
    if (code === END) return;
    if (code === PAD) {
      at++;
      continue;
    }
    const start = at + OPTION_HEADER_SIZE;
    const end = start + OPTION_HEADER.length.read(area, at);
    if (end <= area.length) options.set(code, area.subarray(start, end));
    at = end;
  }
}

/** Undefined for plain BOOTP. */
export function messageType({ options }: BootpMessage): number | undefined {
  return options.get(OPTION.messageType)?.[0];
}

/** One address of an option's list, or 0. */
export function ipOption({ options }: BootpMessage, code: number, index = 0): Ip {
  const list = options.get(code);
  return list && list.length >= (index + 1) * IP_SIZE ? list.readUInt32BE(index * IP_SIZE) : 0;
}

export function textOption({ options }: BootpMessage, code: number): ByteString {
  return cString(options.get(code) ?? Buffer.alloc(0));
}

/** An address or a time, as an option holds it. */
export function longOption(value: number): Buffer {
  const option = Buffer.alloc(4);
  option.writeUInt32BE(value);
  return option;
}

/** A size, as an option holds it. */
export function shortOption(value: number): Buffer {
  const option = Buffer.alloc(2);
  option.writeUInt16BE(value);
  return option;
}
