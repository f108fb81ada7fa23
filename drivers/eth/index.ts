// The Ethernet controller, which passes whole frames (IEEE 802.3, without the check sequence) and knows no protocol.
// link.ts is the cable that it is plugged into, faults.ts makes that cable a bad one, and pcap.ts records frames.
// The protocols, and the far end of the cable, are in src/net.
import { defineTopic } from '../../lib/events.ts';
import { type Driver, defineClass, type Hardware } from '../model/driver.ts';
import { NET_FAULTS, withFaults } from './faults.ts';
import { type Link, NETWORK } from './link.ts';

export interface Ethernet {
  /** Starts the controller. Frames that came while it was stopped are lost, as on a board. */
  start(): Promise<Link>;
}

export const ETHERNET = defineClass<Ethernet>('ethernet');

/** A frame at the board's connector: before faults on its way out, after them on its way in. */
export const ETHERNET_FRAME = defineTopic<{ readonly direction: 'sent' | 'received'; readonly frame: Buffer }>('frame');

export const ETH_COMPATIBLE = 'sandbox,eth';

/** A shorter one is padded with zeros. */
const SHORTEST_FRAME = 60;

async function start(hardware: Hardware): Promise<Link> {
  const { outside, events } = hardware;
  const faults = outside.get(NET_FAULTS);
  const cable = await outside.get(NETWORK)(hardware);
  const link = faults ? withFaults(cable, faults, hardware) : cable;
  return {
    send(data) {
      const frame = data.length < SHORTEST_FRAME ? Buffer.concat([data], SHORTEST_FRAME) : data;
      if (events.heard(ETHERNET_FRAME)) events.emit(ETHERNET_FRAME, { direction: 'sent', frame });
      link.send(frame);
    },
    receive() {
      const frame = link.receive();
      if (frame && events.heard(ETHERNET_FRAME)) events.emit(ETHERNET_FRAME, { direction: 'received', frame });
      return frame;
    },
    wait: (micros) => link.wait(micros),
    close: () => link.close(),
  };
}

const ethDriver: Driver<Ethernet> = {
  name: 'eth_sandbox',
  class: ETHERNET,
  compatible: [ETH_COMPATIBLE],
  probe: (device) => ({ start: () => start(device.hardware) }),
};

export const ethDrivers: readonly Driver[] = [ethDriver];
