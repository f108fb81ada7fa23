export const NTP_PORT = 123;

const LENGTH = 48;
const VERSION = 4 << 3;
const MODE = { client: 3, server: 4, mask: 7 };
const TRANSMIT_TIME = 40;
/** From 1900 to 1970. */
const EPOCH_OFFSET = 2_208_988_800;

export function encodeSntpRequest(): Buffer {
  return Buffer.concat([Buffer.of(VERSION | MODE.client)], LENGTH);
}

export function encodeSntpReply(unixSeconds: number): Buffer {
  const stratum = 1;
  const reply = Buffer.concat([Buffer.of(VERSION | MODE.server, stratum)], LENGTH);
  reply.writeUInt32BE((Math.floor(unixSeconds) + EPOCH_OFFSET) >>> 0, TRANSMIT_TIME);
  return reply;
}

/** The server's time in seconds since 1970. Its counter wraps in 2036, so the years are 1970 to 2106. */
export function decodeSntpReply(bytes: Buffer): number | undefined {
  if (bytes.length < LENGTH || (bytes.readUInt8(0) & MODE.mask) !== MODE.server) return undefined;
  return (bytes.readUInt32BE(TRANSMIT_TIME) - EPOCH_OFFSET) >>> 0;
}
