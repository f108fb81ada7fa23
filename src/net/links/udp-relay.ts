import type { Network } from '../../../drivers/eth/link.ts';
import { formatIp } from '../address.ts';
import { TFTP_PORT } from '../packets/tftp.ts';
import type { DhcpOffer } from './dhcp-server.ts';
import { lanLink, type Reply } from './lan.ts';
import { DatagramSocket, type Endpoint, LOOPBACK } from './socket.ts';

const isLoopback = (address: string): boolean => address.startsWith('127.');

/**
 * The built-in network, but the board's UDP goes to `target` through an ordinary socket, whichever server it was meant
 * for, and `target.port` stands for TFTP's. No script can reach any other host, except from loopback to loopback.
 */
export function udpRelay(target: Endpoint, offer: DhcpOffer): Network {
  const staysHere = isLoopback(target.address);
  return async (hardware) => {
    let latest: { readonly address: string; readonly reply: Reply } | undefined;
    const socket = await DatagramSocket.open({ address: staysHere ? LOOPBACK : '0.0.0.0', port: 0 }, (data, from) => {
      if (from.address === latest?.address) latest.reply(from.port, data);
    });
    return lanLink(hardware, offer, {
      receive({ port, data }, destination, reply) {
        const meant = formatIp(destination);
        const address = staysHere && isLoopback(meant) ? meant : target.address;
        latest = { address, reply };
        socket.send(data, { address, port: port === TFTP_PORT ? target.port : port });
      },
      wait: (micros) => socket.wait(hardware.clock, micros),
      close: () => socket.close(),
    });
  };
}
