import { createDecipheriv } from 'node:crypto';
import type { DtNode } from '../../../dts/node.ts';
import { BoardError } from '../../../lib/errors.ts';

const BLOCK_SIZE = 16;

/** The data of an image that has a `cipher` node, with the key that `mkimage -K` put in the control tree's `/cipher`. */
export function decrypted(tree: DtNode, image: DtNode, data: Uint8Array): Buffer {
  const cipher = image.child('cipher');
  const algorithm = cipher?.string('algo');
  const bits = Number(/^aes(128|192|256)$/.exec(algorithm ?? '')?.[1]);
  if (!bits) throw new BoardError(`Can't get cipher '${algorithm}'`);
  const name = ['key', algorithm, cipher?.string('key-name-hint'), cipher?.string('iv-name-hint')]
    .filter(Boolean)
    .join('-');
  const keyNode = tree.child('cipher')?.child(name);
  const key = keyNode?.bytes('key');
  const iv = keyNode?.bytes('iv') ?? cipher?.bytes('iv');
  if (key?.length !== bits / 8 || iv?.length !== BLOCK_SIZE) throw new BoardError(`Can't find key '/cipher/${name}'`);
  const size = image.u32('data-size-unciphered') ?? Number.POSITIVE_INFINITY;
  if (data.length % BLOCK_SIZE || size > data.length) throw new BoardError("Can't get size of unciphered data");
  const decipher = createDecipheriv(`aes-${bits}-cbc`, key, iv).setAutoPadding(false);
  return decipher.update(data).subarray(0, size);
}
