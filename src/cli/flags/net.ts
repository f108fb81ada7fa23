import { closeSync, openSync, writeFileSync } from 'node:fs';
import { ETHERNET_FRAME } from '../../../drivers/eth/index.ts';
import { NETWORK } from '../../../drivers/eth/link.ts';
import { pcapHeader, pcapRecord } from '../../../drivers/eth/pcap.ts';
import { BoardError, onHost } from '../../../lib/errors.ts';
import type { Assembly } from '../../board/assembly.ts';
import type { NetOptions } from '../../board/options/net.ts';
import { type Attachment, defineFlags, type FlagValues, repeatedFlag, valueFlag } from '../flag-group.ts';

function parsePairs(flag: string, example: string, texts: readonly string[]): [string, string][] {
  return texts.map((text) => {
    const [, name, value] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
    if (!name || !value) throw new BoardError(`--${flag} takes name=value, such as ${example}, not '${text}'`);
    return [name, value];
  });
}

function parseFaults(lists: readonly string[]): NetOptions['netFaults'] {
  const pairs = parsePairs('net-faults', 'lose=0.05', lists.join(',').split(','));
  return Object.fromEntries(pairs.map(([name, chance]) => [name, Number(chance)]));
}

function parseDhcp(texts: readonly string[] = []): NonNullable<NetOptions['dhcp']> {
  return Object.fromEntries(parsePairs('dhcp', 'bootfile=Image', texts));
}

const BUILT_IN_FLAGS = {
  'tftp-root': valueFlag('The folder that the built-in TFTP server serves'),
  dhcp: repeatedFlag('What the built-in DHCP server offers: bootfile=, hostname= or rootpath=; repeatable'),
  'net-faults': repeatedFlag('The chances of faults for each frame, such as lose=0.05,repeat=0.1,reorder=0.1'),
};

export const netFlags = defineFlags({
  title: 'Network',
  flags: BUILT_IN_FLAGS,
  options: (values) => ({
    tftpRoot: values['tftp-root'],
    dhcp: parseDhcp(values.dhcp),
    netFaults: values['net-faults'] && parseFaults(values['net-faults']),
  }),
});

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
export const pcapFlags = defineFlags({
  title: 'Network',
  flags: {
    net: valueFlag('What carries the frames: built-in (the default), none, udp[:[HOST:]PORT] or frames:LOCAL,PEER'),
    pcap: valueFlag('Record the network traffic in this file, for Wireshark'),
  },
  // Any root, an empty one too, gives a real board's tree an Ethernet device.
  options: (values) => (values.net === undefined || 'tftp-root' in values ? {} : { tftpRoot: {} }),
  async attach(values, board) {
    if (values.net !== undefined && values.net !== 'built-in') {
      const { 'tftp-root': tftpRoot, dhcp } = values as unknown as FlagValues<typeof BUILT_IN_FLAGS>;
      const { openBackEnd } = await import('../../net/links/back-ends.ts');
      const network = await openBackEnd(values.net, { servesFiles: tftpRoot !== undefined, offer: parseDhcp(dhcp) });
      board.firmware.outside.set(NETWORK, network);
    }
    return values.pcap === undefined ? {} : recordFrames(board, values.pcap);
  },
});
