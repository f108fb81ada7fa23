// What travels in a frame, as the stack and the built-in servers see it.
import type { Ip, Mac } from '../address.ts';

export interface Station {
  readonly mac: Mac;
  readonly ip: Ip;
}

export interface Route {
  readonly from: Station;
  readonly to: Station;
}

export interface Arp {
  readonly kind: 'arp-request' | 'arp-reply';
}

export interface Echo {
  readonly kind: 'echo-request' | 'echo-reply';
  /** The identifier, the sequence number and the data, which a reply repeats. */
  readonly body: Buffer;
}

export interface Udp {
  readonly kind: 'udp';
  readonly sourcePort: number;
  readonly port: number;
  readonly data: Buffer;
}

/** Nothing listens where a datagram from `sourcePort` went. */
export interface Unreachable {
  readonly kind: 'unreachable';
  readonly sourcePort: number;
}

export type Outgoing = Arp | Echo | Udp;
export type Packet = Route & (Outgoing | Unreachable);
