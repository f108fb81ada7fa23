import type { DtNode } from '../../dts/node.ts';
import { asBuffer } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { hex } from '../../lib/numbers.ts';
import type { EnvConfig, Header, Place, Scheme } from '../profile/env-config.ts';
import { flashPartitions } from './flash-partitions.ts';
import { checkConfig, DEFAULT_ENV_SIZE, layoutFor } from './location.ts';

/** Our own binding, for the locations that U-Boot configures only at build time. */
const ENV_NODE = 'sandboard,env';

const PARTITION_FORMATS: readonly { compatible: string; header: Header; scheme: Scheme }[] = [
  { compatible: 'u-boot,env', header: 'plain', scheme: 'count' },
  { compatible: 'u-boot,env-redundant-bool', header: 'flagged', scheme: 'flag' },
  { compatible: 'u-boot,env-redundant-count', header: 'flagged', scheme: 'count' },
  { compatible: 'brcm,env', header: 'broadcom', scheme: 'count' },
];

/** The locations that the tree configures. The first is the one that the board starts from. */
export function configsFromTree(tree: DtNode): EnvConfig[] {
  const nodes = tree.children.filter((node) => node.isCompatible(ENV_NODE) && node.enabled);
  return [...nodes.map(fromEnvNode), ...fromPartitions(tree), ...fromMmcProperties(tree.child('config'))];
}

/** The environment that `node` describes, for the NVMEM cells that are its children. */
export function configOfNode(node: DtNode): EnvConfig | undefined {
  if (node.isCompatible(ENV_NODE)) return fromEnvNode(node);
  return PARTITION_FORMATS.some(({ compatible }) => node.isCompatible(compatible))
    ? fromPartitions(node.root)[0]
    : undefined;
}

/** The node that says how a partition is laid out: its `nvmem-layout` child, or itself. */
function layoutNode(partition: DtNode): DtNode {
  return partition.child('nvmem-layout') ?? partition;
}

function fromEnvNode(node: DtNode): EnvConfig {
  const location = node.string('location');
  if (!location) throw new BoardError(`${node.path} needs a location`);
  const places = node.children
    .filter((child) => child.has('device'))
    .map((copy) => ({
      device: copy.string('device') ?? '',
      offset: signedNumber(copy, 'offset') ?? 0,
      file: copy.string('file') ?? copy.string('volume'),
      range: copy.number('range'),
    }));
  if (location !== 'nowhere' && ![1, 2].includes(places.length)) {
    throw new BoardError(`${node.path} needs a child node with a device for each copy of the environment: one or two`);
  }
  return checked(node, {
    location,
    places,
    size: node.u32('env-size') ?? DEFAULT_ENV_SIZE,
    ...layoutFor(location, places.length),
  });
}

function fromPartitions(tree: DtNode): EnvConfig[] {
  const found = flashPartitions(tree).flatMap((partition) => {
    const format = PARTITION_FORMATS.find(({ compatible }) => layoutNode(partition.node).isCompatible(compatible));
    return format ? [{ ...partition, format }] : [];
  });
  const [first] = found;
  if (!first) return [];
  const { header, scheme } = first.format;
  const alike = found.filter(({ format, location }) => format === first.format && location === first.location);
  const copies = alike.slice(0, header === 'flagged' ? 2 : 1);
  const size = layoutNode(first.node).u32('env-size') ?? first.size ?? DEFAULT_ENV_SIZE;
  const tooSmall = copies.find((copy) => size > (copy.size ?? size));
  if (tooSmall) throw new BoardError(`${tooSmall.node.path}: env-size 0x${hex(size)} is larger than the partition`);
  const places = copies.map(({ flash, offset, size: range }) => ({ device: flash.path, offset, range }));
  return [checked(first.node, { location: first.location, size, header, scheme, places })];
}

function fromMmcProperties(config: DtNode | undefined): EnvConfig[] {
  if (!config) return [];
  const size = config.u32('env-size') ?? DEFAULT_ENV_SIZE;
  const device = `mmc ${config.u32('u-boot,mmc-env-dev') ?? 0}`;
  const partition = config.string('u-boot,mmc-env-partition');
  const offsets = ['u-boot,mmc-env-offset', 'u-boot,mmc-env-offset-redundant'].map((name) =>
    signedNumber(config, name),
  );
  // In a partition, the two copies lie at its end.
  const places: Place[] = partition
    ? [-size, -2 * size].map((offset) => ({ device: `${device}#${partition}`, offset }))
    : offsets.flatMap((offset) => (offset === undefined ? [] : [{ device, offset }]));
  if (places.length === 0) return [];
  return [checked(config, { location: 'MMC', size, ...layoutFor('MMC', places.length), places })];
}

function signedNumber(node: DtNode, property: string): number | undefined {
  const value = node.bytes(property);
  if (!value) return undefined;
  if (value.length === 4) return asBuffer(value).readInt32BE();
  if (value.length === 8) return Number(asBuffer(value).readBigInt64BE());
  throw new BoardError(`${node.path}: ${property} must be one cell or two`);
}

function checked(node: DtNode, config: EnvConfig): EnvConfig {
  checkConfig(config, node.path);
  return config;
}
