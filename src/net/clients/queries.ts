import type { ByteString } from '../../../lib/bytes.ts';
import type { Firmware } from '../../shell/firmware.ts';
import type { Ip } from '../address.ts';
import { onNetwork } from '../attempts.ts';
import { DNS_PORT, type DnsMessage, decodeDns, encodeDns } from '../packets/dns.ts';
import { decodeSntpReply, encodeSntpRequest, NTP_PORT } from '../packets/sntp.ts';
import { addressSetting } from '../settings.ts';
import { SECOND, type Stack } from '../stack.ts';

/** Each of these asks once, as U-Boot does. */
const TIMEOUT = 10 * SECOND;

/** Undefined after a failure, like the other queries. */
export function ping(firmware: Firmware, ip: Ip): Promise<true | undefined> {
  return onNetwork(firmware, async (stack) => {
    stack.requireAddress();
    firmware.console.println(`Using ${stack.deviceName} device`);
    stack.send(await stack.resolve(ip), { kind: 'echo-request', body: Buffer.from(firmware.random.bytes(4)) });
    return stack.expect(
      stack.after(TIMEOUT),
      ({ kind, from }) => (kind === 'echo-reply' && from.ip === ip) || undefined,
    );
  });
}

export function lookUp(firmware: Firmware, name: ByteString): Promise<DnsMessage | undefined> {
  return onNetwork(firmware, (stack) => {
    const server = addressSetting(firmware, 'dnsip');
    if (server === 0) stack.giveUp('final', '*** ERROR: DNS server address not given');
    const id = firmware.random.below(0x10000);
    return ask(stack, server, DNS_PORT, encodeDns({ id, isReply: false, name }), (data) => {
      const reply = decodeDns(data);
      return reply?.isReply && reply.id === id ? reply : undefined;
    });
  });
}

/** In seconds since 1970. */
export function askTime(firmware: Firmware, server: Ip): Promise<number | undefined> {
  return onNetwork(firmware, (stack) => ask(stack, server, NTP_PORT, encodeSntpRequest(), decodeSntpReply));
}

async function ask<T>(stack: Stack, server: Ip, port: number, data: Buffer, decode: (data: Buffer) => T | undefined) {
  stack.requireAddress();
  const sourcePort = stack.randomPort();
  stack.send(await stack.resolve(server), { kind: 'udp', sourcePort, port, data });
  const reply = await stack.expect(stack.after(TIMEOUT), (packet) =>
    packet.kind === 'udp' && packet.port === sourcePort ? decode(packet.data) : undefined,
  );
  return reply ?? stack.giveUp('final', 'Timeout');
}
