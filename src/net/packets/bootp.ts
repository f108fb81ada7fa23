import { type ByteString, cString } from '../../../lib/bytes.ts';
import type { Ip, Mac } from '../address.ts';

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

const FIELD = { id: 4, seconds: 8, yourIp: 16, nextServer: 20, mac: 28, serverName: 44, file: 108, cookie: 236 };
const OPTIONS_START = 240;
const SHORTEST_MESSAGE = 300;
const COOKIE = 0x6382_5363;
const OPERATION = { request: 1, reply: 2 };
/** The hardware type and the length of its addresses. */
const ETHERNET = 0x0106;
const PAD = 0;
const END = 255;
const OVERLOADED = { file: 1, serverName: 2 };

const LONGEST_BOOT_FILE = FIELD.cookie - FIELD.file - 1;
const LONGEST_OPTION = 255;

export function encodeBootp(message: BootpMessage): Buffer {
  const fixed = Buffer.alloc(OPTIONS_START);
  fixed[0] = message.isReply ? OPERATION.reply : OPERATION.request;
  fixed.writeUInt16BE(ETHERNET, 1);
  fixed.writeUInt32BE(message.id, FIELD.id);
  fixed.writeUInt16BE(Math.min(message.seconds, 0xffff), FIELD.seconds);
  fixed.writeUInt32BE(message.yourIp, FIELD.yourIp);
  fixed.writeUInt32BE(message.nextServer, FIELD.nextServer);
  fixed.writeUIntBE(message.clientMac, FIELD.mac, 6);
  fixed.write(message.file, FIELD.file, LONGEST_BOOT_FILE, 'latin1');
  fixed.writeUInt32BE(COOKIE, FIELD.cookie);
  const options = [...message.options].flatMap(([code, whole]) => {
    const value = whole.subarray(0, LONGEST_OPTION);
    return [Buffer.of(code, value.length), value];
  });
  const bytes = Buffer.concat([fixed, ...options, Buffer.of(END)]);
  return Buffer.concat([bytes], Math.max(bytes.length, SHORTEST_MESSAGE));
}

export function decodeBootp(bytes: Buffer): BootpMessage | undefined {
  if (bytes.length < OPTIONS_START || bytes.readUInt16BE(1) !== ETHERNET) return undefined;
  if (bytes[0] !== OPERATION.request && bytes[0] !== OPERATION.reply) return undefined;
  const options = new Map<number, Buffer>();
  if (bytes.readUInt32BE(FIELD.cookie) === COOKIE) readOptions(bytes.subarray(OPTIONS_START), options);
  const overload = options.get(OPTION.overload)?.[0] ?? 0;
  const file = bytes.subarray(FIELD.file, FIELD.cookie);
  if (overload & OVERLOADED.file) readOptions(file, options);
  if (overload & OVERLOADED.serverName) readOptions(bytes.subarray(FIELD.serverName, FIELD.file), options);
  return {
    isReply: bytes[0] === OPERATION.reply,
    id: bytes.readUInt32BE(FIELD.id),
    seconds: bytes.readUInt16BE(FIELD.seconds),
    clientMac: bytes.readUIntBE(FIELD.mac, 6),
    yourIp: bytes.readUInt32BE(FIELD.yourIp),
    nextServer: bytes.readUInt32BE(FIELD.nextServer),
    file: overload & OVERLOADED.file ? '' : cString(file),
    options,
  };
}

function readOptions(area: Buffer, options: Map<number, Buffer>): void {
  for (let at = 0; at + 1 < area.length && area[at] !== END; ) {
    const code = area.readUInt8(at++);
    if (code === PAD) continue;
    const end = at + 1 + area.readUInt8(at);
    if (end <= area.length) options.set(code, area.subarray(at + 1, end));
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
  return list && list.length >= index * 4 + 4 ? list.readUInt32BE(index * 4) : 0;
}

export function textOption({ options }: BootpMessage, code: number): ByteString {
  return cString(options.get(code) ?? Buffer.alloc(0));
}

/** An address or a time, as an option holds it. */
export function longOption(value: number): Buffer {
  return Buffer.of(value >>> 24, value >>> 16, value >>> 8, value);
}
