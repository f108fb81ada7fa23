import { TOKEN } from '../../../dts/blob.ts';
import { FlatReader, ROOT } from '../../../dts/flat/reader.ts';
import type { DtNode } from '../../../dts/node.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { childrenNamed, type Fit } from './fit.ts';

/** An image's hashes cover its data, so the signature leaves that out, wherever it lies. */
const DATA_PROPERTIES = ['data', 'data-size', 'data-offset', 'data-position'];
/** The properties of a configuration that name no images. */
const NOT_IMAGES = ['description', 'compatible', 'default'];

/**
 * The paths of the nodes that a configuration's signature must cover. They follow from what the configuration
 * would boot: its `hashed-nodes` is not signed itself, so it proves nothing.
 */
export function signedPaths(fit: Fit, configuration: DtNode): Set<ByteString> {
  const names = [...configuration.properties.keys()]
    .filter((property) => !NOT_IMAGES.includes(property))
    .flatMap((property) => configuration.strings(property));
  const nodes = [fit.root, configuration];
  for (const image of new Set(names.map((name) => fit.image(name)))) {
    if (!image) continue;
    if (childrenNamed(image, 'hash').length === 0) throw new BoardError(`No hash nodes in image '${image.name}'`);
    nodes.push(image, ...childrenNamed(image, 'hash', 'cipher', 'dm-verity'));
  }
  return new Set(nodes.map((node) => node.path));
}

/** What `signature` signs: those nodes, the names of their children, and the start of the strings block. */
export function signedBytes(fit: Fit, paths: ReadonlySet<ByteString>, signature: DtNode): Buffer {
  const reader = new FlatReader(fit.blob);
  const { structOffset, stringsOffset } = reader.header;
  const pieces: Buffer[] = [];
  const keep = (from: number, to: number): void => {
    pieces.push(fit.blob.subarray(structOffset + from, structOffset + to));
  };
  // The nodes that the walk is inside, outermost first.
  const open: { path: ByteString; listed: boolean }[] = [];
  let end = 0;
  for (const { kind, at, next } of reader.walk(ROOT)) {
    const inside = open.at(-1);
    // What the walk skipped are NOPs.
    if (inside?.listed && at > end) keep(end, at);
    end = next;
    if (kind === TOKEN.property) {
      if (inside?.listed && !DATA_PROPERTIES.includes(reader.propertyAt(at).name)) keep(at, next);
      continue;
    }
    if (kind === TOKEN.beginNode) {
      const path = inside ? `${inside.path}/${reader.name(at)}` : '';
      open.push({ path, listed: paths.has(path || '/') });
    }
    // A node's begin and end are signed if it is listed, or its parent is.
    if (open.at(-1)?.listed || open.at(-2)?.listed) keep(at, next);
    if (kind === TOKEN.endNode) open.pop();
  }
  const [, stringsSize = 0] = signature.cells('hashed-strings');
  const strings = fit.blob.subarray(stringsOffset, stringsOffset + stringsSize);
  const endToken = Buffer.alloc(4);
  endToken.writeUInt32BE(TOKEN.end);
  return Buffer.concat([...pieces, endToken, strings]);
}
