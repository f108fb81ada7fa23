import type { Ram } from '../../../drivers/ram.ts';
import { HEADER_SIZE, readBlob, readHeader, TOKEN } from '../../../dts/blob.ts';
import { FlatReader, ROOT } from '../../../dts/flat/reader.ts';
import type { DtNode, Range } from '../../../dts/node.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { alignUp } from '../../../lib/numbers.ts';

/** Why a blob is no FIT, as the number that U-Boot prints. */
export const FIT_DEFECT = {
  noImages: -2,
  header: -8,
  structure: -22,
  noDescription: -42,
  noTime: -74,
  unitAddress: -99,
};

/** A flattened image tree in RAM. It holds views of RAM: do not keep it past a write over it. */
export class Fit {
  private constructor(
    private readonly ram: Ram,
    readonly address: number,
    readonly blob: Buffer,
    readonly root: DtNode,
  ) {}

  /** The FIT at `address`, or its `FIT_DEFECT`. */
  static open(ram: Ram, address: number): Fit | number {
    const { totalSize } = readHeader(ram.view(address, HEADER_SIZE));
    const blob = attempt(() => ram.view(address, totalSize));
    if (blob instanceof BoardError || attempt(() => new FlatReader(blob).check())) return FIT_DEFECT.header;
    const root = attempt(() => readOnlyRoot(blob));
    if (root instanceof BoardError) return FIT_DEFECT.structure;
    // `kernel` also finds `kernel@1`, so a node of that name could stand in for one that was signed.
    if (root.descendants().some((node) => node.name.includes('@'))) return FIT_DEFECT.unitAddress;
    if (!root.has('description')) return FIT_DEFECT.noDescription;
    if (!root.has('timestamp')) return FIT_DEFECT.noTime;
    return root.child('images') ? new Fit(ram, address, blob, root) : FIT_DEFECT.noImages;
  }

  /** Without external data. */
  get whole(): Range {
    return { address: this.address, size: this.blob.length };
  }

  get images(): DtNode[] {
    return this.root.child('images')?.children ?? [];
  }

  image(name: ByteString | undefined): DtNode | undefined {
    return this.images.find((image) => image.name === name);
  }

  /** The default one, without a name. */
  configuration(name?: ByteString): DtNode | undefined {
    const all = this.root.child('configurations');
    const wanted = name || all?.string('default');
    return all?.children.find((configuration) => configuration.name === wanted);
  }

  /** Where an image's bytes lie: inside the tree, or after it. Undefined if it has none, or they leave RAM. */
  dataOf(image: DtNode): Range | undefined {
    const offset = image.u32('data-offset');
    const position =
      image.u32('data-position') ?? (offset === undefined ? offset : alignUp(this.blob.length, 4) + offset);
    if (position === undefined) {
      const data = image.bytes('data');
      return data && { address: this.address + data.byteOffset - this.blob.byteOffset, size: data.length };
    }
    const size = image.u32('data-size');
    const address = this.address + position;
    return size === undefined || size > this.ram.available(address) ? undefined : { address, size };
  }

  bytesOf(image: DtNode): Buffer | undefined {
    const data = this.dataOf(image);
    return data && this.ram.view(data.address, data.size);
  }
}

/** A second root after the first would be read by some tools and not by others. */
function readOnlyRoot(blob: Buffer): DtNode {
  const { root } = readBlob(blob);
  const reader = new FlatReader(blob);
  let end = reader.header.structOffset;
  for (const { next } of reader.walk(ROOT)) end = reader.header.structOffset + next;
  while (end + 4 <= blob.length && blob.readUInt32BE(end) === TOKEN.nop) end += 4;
  if (root.name || end + 4 > blob.length || blob.readUInt32BE(end) !== TOKEN.end) throw new BoardError('not one root');
  return root;
}

/** The children that are hashes, signatures and the like, which go by the start of their names. */
export function childrenNamed(node: DtNode, ...stems: string[]): DtNode[] {
  return node.children.filter((child) => stems.some((stem) => child.name.startsWith(stem)));
}
