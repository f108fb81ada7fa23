import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { formatIp, type Ip } from '../address.ts';
import { onNetwork } from '../attempts.ts';
import { DNS_PORT, type DnsMessage, decodeDns, encodeDns } from '../packets/dns.ts';
import { decodeSntpReply, encodeSntpRequest, NTP_PORT } from '../packets/sntp.ts';
import { addressSetting } from '../settings.ts';
import { GaveUp, SECOND, type Stack } from '../stack.ts';

/** Each of these asks once, as U-Boot does. */
const TIMEOUT = 10 * SECOND;
/** The identifier and the sequence number. */
const ECHO_BODY_SIZE = 4;
const DNS_IDS = 0x10000;

interface Question<T> {
  readonly server: Ip;
  readonly port: number;
  readonly data: Buffer;
  /** Undefined for a datagram that is not the answer. */
  decode(data: Buffer): T | undefined;
}

/** `host` is the address as the user wrote it. */
export function ping(firmware: Firmware, ip: Ip, host: ByteString): Promise<void> {
  return query(firmware, `ping failed; host ${host} is not alive`, async (stack) => {
    stack.requireAddress();
    firmware.console.println(`Using ${stack.deviceName} device`);
    const station = await stack.resolve(ip);
    stack.send(station, { kind: 'echo-request', body: Buffer.from(firmware.random.bytes(ECHO_BODY_SIZE)) });
    const reply = await stack.expect(stack.after(TIMEOUT), (packet) =>
      packet.kind === 'echo-reply' && packet.from.ip === ip ? packet : undefined,
    );
    if (!reply) throw new GaveUp('final', 'no echo came back');
  });
}

/** Undefined if the server does not know the name. */
export function lookUp(firmware: Firmware, name: ByteString): Promise<Ip | undefined> {
  return query(firmware, `dns lookup of ${name} failed, check setup`, async (stack) => {
    const server = addressSetting(firmware, 'dnsip');
    if (server === 0) stack.giveUp('final', '*** ERROR: DNS server address not given');
    const id = firmware.random.below(DNS_IDS);
    const decode = (data: Buffer): DnsMessage | undefined => {
      const reply = decodeDns(data);
      return reply?.isReply && reply.id === id ? reply : undefined;
    };
    const reply = await ask(stack, { server, port: DNS_PORT, data: encodeDns({ id, isReply: false, name }), decode });
    return reply.address;
  });
}

/** In seconds since 1970. */
export function askTime(firmware: Firmware, server: Ip): Promise<number> {
  return query(firmware, `SNTP failed: host ${formatIp(server)} not responding`, (stack) =>
    ask(stack, { server, port: NTP_PORT, data: encodeSntpRequest(), decode: decodeSntpReply }),
  );
}

/** `conclusion` is U-Boot's last line when the network gives up. */
async function query<T>(firmware: Firmware, conclusion: string, work: (stack: Stack) => Promise<T>): Promise<T> {
  try {
    return await onNetwork(firmware, work);
  } catch (thrown) {
    throw thrown instanceof GaveUp ? new BoardError(conclusion, 'ETIMEDOUT') : thrown;
  }
}

async function ask<T>(stack: Stack, { server, port, data, decode }: Question<T>): Promise<T> {
  stack.requireAddress();
  const sourcePort = stack.randomPort();
  const station = await stack.resolve(server);
  stack.send(station, { kind: 'udp', sourcePort, port, data });
  const reply = await stack.expect(stack.after(TIMEOUT), (packet) =>
    packet.kind === 'udp' && packet.port === sourcePort ? decode(packet.data) : undefined,
  );
  if (reply === undefined) stack.giveUp('final', 'Timeout');
  return reply;
}
