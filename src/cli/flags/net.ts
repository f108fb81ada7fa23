import { closeSync, openSync, writeFileSync } from 'node:fs';
import { ETHERNET_FRAME } from '../../../drivers/eth/index.ts';
import { NETWORK } from '../../../drivers/eth/link.ts';
import { pcapHeader, pcapRecord } from '../../../drivers/eth/pcap.ts';
import { onHost } from '../../../lib/errors.ts';
import type { Assembly } from '../../board/assembly.ts';
import { valueFlag } from '../../board/options/flag.ts';
import { type Attachment, defineFlags } from '../flag-group.ts';

function recordFrames(board: Assembly, path: string): Attachment {
  const { events, clock } = board.firmware;
  const descriptor = onHost(`cannot write ${path}`, () => openSync(path, 'w'));
  const write = (bytes: Buffer): void => onHost(`cannot write ${path}`, () => writeFileSync(descriptor, bytes));
  write(pcapHeader());
  // The board's clock, unlike the time of day, also shows the waits that were skipped.
  const origin = Math.round(clock.unixTime() * 1e6) - clock.micros();
  events.on(ETHERNET_FRAME, ({ frame }) => write(pcapRecord(frame, Math.round(origin + clock.micros()))));
  return { close: () => closeSync(descriptor) };
}

/** What reaches out of the process, and so belongs to a single run. */
export const netFlags = defineFlags({
  title: 'Network',
  flags: {
    net: valueFlag('What carries the frames: built-in (the default), none, udp[:[HOST:]PORT] or frames:LOCAL,PEER'),
    pcap: valueFlag('Record the network traffic in this file, for Wireshark'),
  },
  // Any root, an empty one too, gives a real board's tree an Ethernet device.
  options: (values) => (values.net === undefined || 'tftp-root' in values ? {} : { tftpRoot: {} }),
  async attach(values, { board, options }) {
    if (values.net !== undefined && values.net !== 'built-in') {
      const { openBackEnd } = await import('../../net/links/back-ends.ts');
      const servesFiles = typeof options.tftpRoot === 'string';
      const network = await openBackEnd(values.net, { servesFiles, offer: options.dhcp ?? {} });
      board.firmware.outside.set(NETWORK, network);
    }
    return values.pcap === undefined ? {} : recordFrames(board, values.pcap);
  },
});
