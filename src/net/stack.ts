// The network: IPv4 over Ethernet, with real frames on the wire. This file is the firmware's ARP, IP and ICMP.
// clients/ has what runs on it (DHCP, TFTP, ping, DNS, SNTP), attempts.ts the retries, and netboot.ts a whole load.
// packets/ has the formats, and each of its files names its RFC.
// links/ is the far end of the cable: the built-in servers, or a socket of the host.

import type { Link } from '../../drivers/eth/link.ts';
import { SilentFailure } from '../../lib/errors.ts';
import type { Firmware } from '../shell/firmware.ts';
import { BROADCAST_IP, BROADCAST_MAC, type Ip, type Mac, sameSubnet } from './address.ts';
import { FrameCodec } from './packets/frame.ts';
import type { Outgoing, Packet, Station } from './packets/packet.ts';
import { addressSetting } from './settings.ts';

export const SECOND = 1_000_000;
export const EVERYONE: Station = { mac: BROADCAST_MAC, ip: BROADCAST_IP };

const ARP_TIMEOUT = 5 * SECOND;
const ARP_TRIES = 4;
/** A real wait is cut into slices, so that Ctrl-C is heard. */
const LONGEST_WAIT = SECOND / 10;
const RANDOM_PORTS = { first: 1024, count: 3072 };

/** Ends an attempt, once its cause is printed. After a `restart`, `netretry` may allow another. */
export class GaveUp extends SilentFailure {
  constructor(
    readonly kind: 'restart' | 'final',
    message: string,
  ) {
    super(message.trim(), 'EIO');
  }
}

/** Prints U-Boot's message, which comes before any retry, and ends the attempt. */
export function giveUp({ console }: Firmware, kind: GaveUp['kind'], message: string): never {
  console.println(message);
  throw new GaveUp(kind, message);
}

/** The firmware's ARP, IP and ICMP on one started device. */
export class Stack {
  readonly #codec = new FrameCodec();
  #self: Station;

  constructor(
    readonly firmware: Firmware,
    private readonly link: Link,
    readonly deviceName: string,
    mac: Mac,
  ) {
    this.#self = { mac, ip: addressSetting(firmware, 'ipaddr') };
  }

  get self(): Station {
    return this.#self;
  }

  /** Call this after a change to `ipaddr`. */
  readAddress(): void {
    this.#self = { mac: this.#self.mac, ip: addressSetting(this.firmware, 'ipaddr') };
  }

  requireAddress(): void {
    if (this.#self.ip === 0) this.giveUp('final', "*** ERROR: `ipaddr' not set");
  }

  /** The time on the board's clock `micros` from now. */
  after(micros: number): number {
    return this.firmware.clock.micros() + micros;
  }

  randomPort(): number {
    return RANDOM_PORTS.first + this.firmware.random.below(RANDOM_PORTS.count);
  }

  giveUp(kind: GaveUp['kind'], message: string): never {
    return giveUp(this.firmware, kind, message);
  }

  send(to: Station, packet: Outgoing): void {
    for (const frame of this.#codec.encode({ from: this.#self, to }, packet)) this.link.send(frame);
  }

  /** The gateway to `ip`: 0 if one is needed and none is set, undefined if `ip` is on our subnet. */
  gatewayTo(ip: Ip): Ip | undefined {
    const isNear = sameSubnet(ip, this.#self.ip, addressSetting(this.firmware, 'netmask'));
    return isNear ? undefined : addressSetting(this.firmware, 'gatewayip');
  }

  /** Finds by ARP where to send what is meant for `ip`. */
  async resolve(ip: Ip): Promise<Station> {
    if (ip === BROADCAST_IP) return EVERYONE;
    const gateway = this.gatewayTo(ip);
    const hop = gateway || ip;
    for (let tries = 0; tries < ARP_TRIES; tries++) {
      if (gateway === 0) this.firmware.console.println('## Warning: gatewayip needed but not set');
      this.send({ mac: BROADCAST_MAC, ip: hop }, { kind: 'arp-request' });
      const station = await this.expect(this.after(ARP_TIMEOUT), ({ kind, from }) =>
        kind === 'arp-reply' && from.ip === hop ? { mac: from.mac, ip } : undefined,
      );
      if (station) return station;
    }
    return this.giveUp('restart', '\nARP Retry count exceeded; starting again');
  }

  /** Hands the board's packets to `accept` until it returns something, and returns that. Undefined at the deadline. */
  async expect<T>(deadline: number, accept: (packet: Packet) => T | undefined): Promise<T | undefined> {
    const { clock, console } = this.firmware;
    for (;;) {
      const breath = console.breathe();
      if (breath) await breath;
      if (console.interrupted) this.giveUp('final', '\nAbort');
      const frame = this.link.receive();
      const packet = frame && this.#take(frame);
      const accepted = packet && accept(packet);
      if (accepted !== undefined) return accepted;
      const left = deadline - clock.micros();
      if (left <= 0) return undefined;
      if (!frame) await this.link.wait(Math.min(left, LONGEST_WAIT));
    }
  }

  /** Drops what is meant for others, and answers ARP and ping. Without an address, any will do: DHCP needs that. */
  #take(frame: Buffer): Packet | undefined {
    const packet = this.#codec.decode(frame);
    const { mac, ip } = this.#self;
    if (!packet || (packet.to.mac !== mac && packet.to.mac !== BROADCAST_MAC)) return undefined;
    if (ip === 0 || packet.to.ip === BROADCAST_IP) return packet;
    if (packet.to.ip !== ip) return undefined;
    if (packet.kind === 'arp-request') this.send(packet.from, { kind: 'arp-reply' });
    if (packet.kind === 'echo-request') this.send(packet.from, { kind: 'echo-reply', body: packet.body });
    return packet;
  }
}
