import type { Network } from '../../../drivers/eth/link.ts';
import { DatagramSocket, type Endpoint } from './socket.ts';

/** As a controller's ring of receive buffers: what does not fit is lost. */
const MAX_WAITING_FRAMES = 256;

/** A cable to `peer`: one frame in each UDP datagram and nothing else, as QEMU's `-netdev socket,udp=` has it. */
export async function openFrameSocket(local: Endpoint, peer: Endpoint): Promise<Network> {
  let waiting: Buffer[] | undefined;
  const socket = await DatagramSocket.open(local, (frame, from) => {
    if (from.address === peer.address && waiting && waiting.length < MAX_WAITING_FRAMES) waiting.push(frame);
  });
  return async ({ clock }) => {
    waiting = [];
    return {
      send: (frame) => socket.send(frame, peer),
      receive: () => waiting?.shift(),
      wait: (micros) => socket.wait(clock, micros),
      close() {
        waiting = undefined;
        return socket.flush();
      },
    };
  };
}
