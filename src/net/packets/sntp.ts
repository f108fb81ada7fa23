// SNTP version 4 (RFC 4330).
import { newRecord, u8, u32be } from '../../../lib/record.ts';

export const NTP_PORT = 123;

const MESSAGE = {
  /** From the top: two bits of leap indicator, three of version and three of mode. */
  versionAndMode: u8(0),
  stratum: u8(1),
  transmitSeconds: u32be(40),
};
const MESSAGE_SIZE = 48;
const VERSION = 4 << 3;
const MODE = { client: 3, server: 4 };
const MODE_MASK = 7;
const PRIMARY_SERVER = 1;
/** From 1900 to 1970. */
const EPOCH_OFFSET = 2_208_988_800;

export function encodeSntpRequest(): Buffer {
  return newRecord(MESSAGE, MESSAGE_SIZE, { versionAndMode: VERSION | MODE.client });
}

export function encodeSntpReply(unixSeconds: number): Buffer {
  return newRecord(MESSAGE, MESSAGE_SIZE, {
    versionAndMode: VERSION | MODE.server,
    stratum: PRIMARY_SERVER,
    transmitSeconds: (Math.floor(unixSeconds) + EPOCH_OFFSET) >>> 0,
  });
}

/** The server's time in seconds since 1970. Its counter wraps in 2036, so the years are 1970 to 2106. */
export function decodeSntpReply(bytes: Buffer): number | undefined {
  if (bytes.length < MESSAGE_SIZE) return undefined;
  if ((MESSAGE.versionAndMode.read(bytes) & MODE_MASK) !== MODE.server) return undefined;
  return (MESSAGE.transmitSeconds.read(bytes) - EPOCH_OFFSET) >>> 0;
}
