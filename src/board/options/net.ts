import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { NET_FAULTS, type NetFaults } from '../../../drivers/eth/faults.ts';
import { ETH_COMPATIBLE } from '../../../drivers/eth/index.ts';
import { NETWORK } from '../../../drivers/eth/link.ts';
import { BoardError, onHost } from '../../../lib/errors.ts';
import type { DhcpOffer } from '../../net/links/dhcp-server.ts';
import type { Setup } from '../setup.ts';
import { repeatedFlag, valueFlag } from './flag.ts';
import { BYTES, byName, either, having, isObject, kind, NUMBER, optional, TEXT } from './kinds.ts';
import { defineOption, type OptionGroup, type OptionValues } from './option.ts';

/** In bytes, as the fields of a DHCP message allow. */
const LONGEST_DHCP_VALUE: Readonly<Record<string, number>> = { bootfile: 127, hostname: 255, rootpath: 255 };
const ADDRESS_PROPERTIES = ['mac-address', 'local-mac-address', 'nvmem-cells', 'nvmem-cell-names'];
const FAULTS = ['lose', 'repeat', 'reorder'];

const FOLDER = kind<string>('a folder, or an object of files by their names', (value) => typeof value === 'string');

const OPTIONS = {
  /** What the built-in TFTP server serves: a folder, or files by their names. Only a folder is ever written to. */
  tftpRoot: defineOption({
    kind: either(isObject, byName(BYTES), FOLDER),
    flags: { 'tftp-root': valueFlag('The folder that the built-in TFTP server serves') },
    fromFlags: (values) => values['tftp-root'],
  }),
  /** What the built-in DHCP server offers besides addresses. */
  dhcp: defineOption({
    kind: having<DhcpOffer>({ bootfile: optional(TEXT), hostname: optional(TEXT), rootpath: optional(TEXT) }),
    flags: {
      dhcp: repeatedFlag('What the built-in DHCP server offers: bootfile=, hostname= or rootpath=; repeatable'),
    },
    fromFlags: ({ dhcp = [] }) => Object.fromEntries(parsePairs('dhcp', 'bootfile=Image', dhcp)),
  }),
  /** `seed` decides which frames they strike. */
  netFaults: defineOption({
    kind: having<NetFaults>({ lose: optional(NUMBER), repeat: optional(NUMBER), reorder: optional(NUMBER) }),
    flags: {
      'net-faults': repeatedFlag('The chances of faults for each frame, such as lose=0.05,repeat=0.1,reorder=0.1'),
    },
    fromFlags: ({ 'net-faults': lists }) => lists && parseFaults(lists),
  }),
};

export type NetOptions = OptionValues<typeof OPTIONS>;

export const NETWORK_SERVICES: OptionGroup<NetOptions> = { heading: 'Network', options: OPTIONS, apply: applyNet };

function parsePairs(flag: string, example: string, texts: readonly string[]): [string, string][] {
  return texts.map((text) => {
    const [, name, value] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
    if (!name || !value) throw new BoardError(`--${flag} takes name=value, such as ${example}, not '${text}'`);
    return [name, value];
  });
}

function parseFaults(lists: readonly string[]): NetFaults {
  const pairs = parsePairs('net-faults', 'lose=0.05', lists.join(',').split(','));
  return Object.fromEntries(pairs.map(([name, chance]) => [name, Number(chance)]));
}

function applyNet({ tftpRoot, dhcp = {}, netFaults }: NetOptions, setup: Setup): void {
  checkDhcp(dhcp);
  if (netFaults) checkFaults(netFaults);
  const files = typeof tftpRoot === 'string' ? rootFolder(tftpRoot, setup) : { ...tftpRoot };
  if (tftpRoot !== undefined) ensureEthernet(setup);
  setup.outside.set(NET_FAULTS, netFaults && { ...netFaults });
  setup.outside.set(NETWORK, async (hardware) => {
    const { builtInLink } = await import('../../net/links/built-in.ts');
    return builtInLink(hardware, dhcp, files);
  });
}

/** A real board's controller has no driver here. The device that takes its place gets its address. */
function ensureEthernet(setup: Setup): void {
  if (setup.tree.descendants().some((node) => node.isCompatible(ETH_COMPATIBLE) && node.enabled)) return;
  const original = setup.tree.find('ethernet0');
  const node = setup.controller('ethernet', 0, ETH_COMPATIBLE);
  for (const name of ADDRESS_PROPERTIES) {
    const value = original?.bytes(name);
    if (value) node.setBytes(name, value);
  }
}

function rootFolder(path: string, setup: Setup): string {
  const folder = resolve(setup.folder, path);
  if (onHost(`cannot serve ${path}`, () => statSync(folder)).isDirectory()) return folder;
  throw new BoardError(`cannot serve ${path}: not a folder`, 'ENOTDIR');
}

function checkDhcp(dhcp: DhcpOffer): void {
  for (const [name, value = ''] of Object.entries(dhcp)) {
    const longest = LONGEST_DHCP_VALUE[name];
    if (typeof longest !== 'number') {
      throw new BoardError(`DHCP cannot offer '${name}': choose from ${Object.keys(LONGEST_DHCP_VALUE).join(', ')}`);
    }
    if (Buffer.byteLength(value) > longest) throw new BoardError(`DHCP carries a ${name} of up to ${longest} bytes`);
  }
}

function checkFaults(faults: NetFaults): void {
  for (const [name, chance = 0] of Object.entries(faults)) {
    if (!FAULTS.includes(name)) throw new BoardError(`'${name}' is no network fault: choose from ${FAULTS.join(', ')}`);
    if (!(chance >= 0 && chance <= 1)) throw new BoardError(`the chance to ${name} a frame must be from 0 to 1`);
  }
}
