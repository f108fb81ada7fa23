/** Where to listen. Port 0 lets the system pick one. */
export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

const LOOPBACK = '127.0.0.1';
const MAX_PORT = 0xffff;

/** Reads `HOST:PORT`, `[IPV6]:PORT`, `:PORT` or `PORT`. Without a host, only this machine can connect. */
export function parseEndpoint(text: string): Endpoint | undefined {
  const [, ipv6, host, port] = /^(?:(?:\[([\da-f:.]+)\]|([\w.-]*)):)?(\d{1,5})$/i.exec(text) ?? [];
  if (port === undefined || Number(port) > MAX_PORT) return undefined;
  return { host: ipv6 || host || LOOPBACK, port: Number(port) };
}
