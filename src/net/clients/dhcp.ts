import { type ByteString, toBytes } from '../../../lib/bytes.ts';
import { defineSlot } from '../../../lib/slots.ts';
import { formatIp, type Ip } from '../address.ts';
import {
  BOOTP_PORT,
  type BootpMessage,
  DHCP,
  decodeBootp,
  encodeBootp,
  ipOption,
  longOption,
  messageType,
  OPTION,
  shortOption,
  textOption,
} from '../packets/bootp.ts';
import { leaseSetting, signedSetting } from '../settings.ts';
import { EVERYONE, SECOND, type Stack } from '../stack.ts';

export type LeaseProtocol = 'bootp' | 'dhcp';

/** The file that the server told `pxe get` to try first. */
export const PXE_CONFIG_FILE = defineSlot<ByteString>(() => '');

const DEFAULT_RETRY_MILLIS = 28_000;
const FIRST_TIMEOUT = SECOND / 4;
const LONGEST_TIMEOUT = 60 * SECOND;
const REQUEST_TIMEOUT = 5 * SECOND;
const MAX_MESSAGE_SIZE = 576;
/** Servers match on this to tell the firmware from the system that it boots. */
const VENDOR_CLASS = 'U-Boot';
const WANTED = [OPTION.netmask, OPTION.routers, OPTION.dnsServers, OPTION.hostname, OPTION.rootPath];
/** The message type of a reply that has none. */
const PLAIN_BOOTP = undefined;

type Option = [code: number, value: Buffer];

/** Gets an address and the settings that come with it. Returns the server's boot file, which may be empty. */
export async function obtainLease(stack: Stack, protocol: LeaseProtocol): Promise<ByteString> {
  const { firmware } = stack;
  const { clock, console, random } = firmware;
  leaseSetting(firmware, 'ipaddr', '');
  stack.readAddress();
  const start = clock.micros();
  const giveUpTime = start + 1000 * signedSetting(firmware, 'bootpretryperiod', DEFAULT_RETRY_MILLIS);
  const exchange = new Exchange(stack, random.uint32(), start);

  let timeout = FIRST_TIMEOUT;
  for (let tries = 1; ; tries++) {
    console.println(`BOOTP broadcast ${tries}`);
    const lease = await (protocol === 'dhcp' ? exchange.negotiate(timeout) : exchange.bootp(timeout));
    if (lease) {
      const millis = Math.floor((clock.micros() - start) / 1000);
      if (protocol === 'dhcp') console.println(`DHCP client bound to address ${formatIp(lease.yourIp)} (${millis} ms)`);
      adopt(stack, lease);
      return textOption(lease, OPTION.bootFile) || lease.file;
    }
    if (clock.micros() >= giveUpTime) stack.giveUp('restart', '\nRetry time exceeded; starting again');
    timeout = Math.min(timeout * 2, LONGEST_TIMEOUT);
  }
}

class Exchange {
  constructor(
    private readonly stack: Stack,
    private readonly id: number,
    private readonly start: number,
  ) {}

  bootp(timeout: number): Promise<BootpMessage | undefined> {
    return this.#ask([], timeout, [PLAIN_BOOTP]);
  }

  async negotiate(timeout: number): Promise<BootpMessage | undefined> {
    const offer = await this.#ask(this.#dhcpOptions(DHCP.discover), timeout, [DHCP.offer, PLAIN_BOOTP]);
    // A plain BOOTP server's answer is final.
    if (!offer || messageType(offer) === PLAIN_BOOTP) return offer;
    const options = this.#dhcpOptions(DHCP.request);
    const server = ipOption(offer, OPTION.serverId);
    if (server) options.push([OPTION.serverId, longOption(server)]);
    options.push([OPTION.requestedIp, longOption(offer.yourIp)]);
    return this.#ask(options, REQUEST_TIMEOUT, [DHCP.ack]);
  }

  #dhcpOptions(type: number): Option[] {
    const options: Option[] = [
      [OPTION.messageType, Buffer.of(type)],
      [OPTION.maxMessageSize, shortOption(MAX_MESSAGE_SIZE)],
      [OPTION.vendorClass, toBytes(this.stack.firmware.env.get('bootp_vci') ?? VENDOR_CLASS)],
      [OPTION.wanted, Buffer.of(...WANTED, OPTION.pxeConfigFile)],
    ];
    const hostname = this.stack.firmware.env.get('hostname');
    if (hostname) options.push([OPTION.hostname, toBytes(hostname)]);
    return options;
  }

  #ask(options: Option[], timeout: number, replyTypes: (number | undefined)[]): Promise<BootpMessage | undefined> {
    const { stack, id } = this;
    const clientMac = stack.self.mac;
    const seconds = Math.floor((stack.firmware.clock.micros() - this.start) / SECOND);
    const data = encodeBootp({
      isReply: false,
      id,
      seconds,
      clientMac,
      yourIp: 0,
      nextServer: 0,
      file: '',
      options: new Map(options),
    });
    stack.send(EVERYONE, { kind: 'udp', sourcePort: BOOTP_PORT.client, port: BOOTP_PORT.server, data });
    return stack.expect(stack.after(timeout), (packet) => {
      if (packet.kind !== 'udp' || packet.port !== BOOTP_PORT.client) return undefined;
      const reply = decodeBootp(packet.data);
      const isOurs = reply?.isReply && reply.id === id && reply.clientMac === clientMac && reply.yourIp !== 0;
      return isOurs && replyTypes.includes(messageType(reply)) ? reply : undefined;
    });
  }
}

function adopt(stack: Stack, lease: BootpMessage): void {
  const { firmware } = stack;
  const address = (ip: Ip): string => (ip ? formatIp(ip) : '');
  const settings = {
    ipaddr: address(lease.yourIp),
    serverip: address(lease.nextServer),
    netmask: address(ipOption(lease, OPTION.netmask)),
    gatewayip: address(ipOption(lease, OPTION.routers)),
    dnsip: address(ipOption(lease, OPTION.dnsServers)),
    dnsip2: address(ipOption(lease, OPTION.dnsServers, 1)),
    hostname: textOption(lease, OPTION.hostname),
    rootpath: textOption(lease, OPTION.rootPath),
  };
  for (const [name, value] of Object.entries(settings)) {
    if (value) leaseSetting(firmware, name, value);
  }
  firmware.slots.set(PXE_CONFIG_FILE, textOption(lease, OPTION.pxeConfigFile));
  stack.readAddress();
}
