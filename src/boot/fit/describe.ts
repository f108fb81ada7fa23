import type { DtNode } from '../../../dts/node.ts';
import { type ByteString, toHex } from '../../../lib/bytes.ts';
import { hex } from '../../../lib/numbers.ts';
import { ARCHITECTURES, COMPRESSIONS, describeSize, describeTime, SYSTEMS, TYPES } from '../image/names.ts';
import { childrenNamed, type Fit } from './fit.ts';

type Row = readonly [label: string, value: ByteString];

const MISSING = 'unavailable';
const LABEL_WIDTH = 14;

/** The rows that each type of image shows. A tree shows its load address only if it has one. */
const SHOWS = {
  arch: ['kernel', 'standalone', 'ramdisk', 'firmware', 'flat_dt'],
  os: ['kernel', 'ramdisk', 'firmware'],
  load: ['kernel', 'standalone', 'ramdisk', 'firmware', 'fpga'],
  entry: ['kernel', 'standalone', 'ramdisk'],
};

const CONFIGURATION_ROWS = [
  ['Init Ramdisk', 'ramdisk'],
  ['Firmware', 'firmware'],
  ['FDT', 'fdt'],
  ['Compatible', 'compatible'],
  ['FPGA', 'fpga'],
  ['Loadables', 'loadables'],
] as const;

/** The listing of `iminfo`. */
export function describeFit(fit: Fit): ByteString {
  const configurations = fit.root.child('configurations');
  const preferred = configurations?.string('default');
  return [
    `   FIT description: ${fit.root.string('description') ?? ''}\n`,
    `   Created:         ${timeOf(fit.root)}\n`,
    ...fit.images.map((image, index) => `    Image ${index} (${image.name})\n${describeImage(fit, image)}`),
    preferred === undefined ? '' : `    Default Configuration: '${preferred}'\n`,
    ...(configurations?.children ?? []).map(
      (node, index) => `    Configuration ${index} (${node.name})\n${describeConfiguration(node)}`,
    ),
  ].join('');
}

export function describeImage(fit: Fit, image: DtNode): ByteString {
  const type = image.string('type') ?? '';
  const data = fit.dataOf(image);
  const rows: Row[] = [
    ['Description', image.string('description') ?? MISSING],
    ['Created', timeOf(fit.root)],
    ['Type', TYPES.title(type)],
    ['Compression', COMPRESSIONS.title(image.string('compression'))],
    ['Data Start', addressText(data?.address)],
    ['Data Size', data ? describeSize(data.size) : MISSING],
  ];
  if (SHOWS.arch.includes(type)) rows.push(['Architecture', ARCHITECTURES.title(image.string('arch'))]);
  if (SHOWS.os.includes(type)) rows.push(['OS', SYSTEMS.title(image.string('os'))]);
  if (SHOWS.load.includes(type) || (type === 'flat_dt' && image.has('load'))) {
    rows.push(['Load Address', addressText(image.number('load'))]);
  }
  if (SHOWS.entry.includes(type)) rows.push(['Entry Point', addressText(image.number('entry'))]);
  return format([...rows, ...checkRows(image)]);
}

function describeConfiguration(node: DtNode): ByteString {
  const lists = CONFIGURATION_ROWS.flatMap(([label, property]) =>
    node.strings(property).map((value, index): Row => [index ? '' : label, value]),
  );
  return format([
    ['Description', node.string('description') ?? MISSING],
    ['Kernel', node.string('kernel') ?? MISSING],
    ...lists,
    ...checkRows(node),
  ]);
}

/** The rows of a node's hashes and signatures. */
function checkRows(parent: DtNode): Row[] {
  return childrenNamed(parent, 'hash', 'signature').flatMap((node): Row[] => {
    const kind = node.name.startsWith('hash') ? 'Hash' : 'Sign';
    const algorithm = node.string('algo');
    if (algorithm === undefined) return [[`${kind} algo`, 'invalid/unsupported']];
    const key = node.string('key-name-hint');
    const padding = node.string('padding');
    const value = node.bytes('value');
    const withKey = key ? `${algorithm}:${key}` : algorithm;
    const rows: Row[] = [[`${kind} algo`, node.has('required') ? `${withKey} (required)` : withKey]];
    if (padding !== undefined) rows.push([`${kind} padding`, padding]);
    rows.push([`${kind} value`, value ? toHex(value) : MISSING]);
    if (key) rows.push(['Timestamp', timeOf(node)]);
    return rows;
  });
}

/** A row without a label goes on with the list above it. */
function format(rows: readonly Row[]): ByteString {
  const lines = rows.map(([label, value]) => {
    const heading = label === '' ? '' : `${label}:`;
    return `     ${heading.padEnd(LABEL_WIDTH)}${value}\n`;
  });
  return lines.join('');
}

function timeOf(node: DtNode): string {
  const time = node.u32('timestamp');
  return time === undefined ? MISSING : describeTime(time);
}

function addressText(address: number | undefined): string {
  return address === undefined ? MISSING : `0x${hex(address, 8)}`;
}
