// The Flat Image Tree: a devicetree blob whose nodes hold images, and configurations that choose among them.

import type { Ram } from '../../../drivers/ram.ts';
import { HEADER_SIZE, readBlob, readHeader, TOKEN } from '../../../dts/blob.ts';
import { FlatReader, ROOT } from '../../../dts/flat/reader.ts';
import type { DtNode, Range } from '../../../dts/node.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { alignUp } from '../../../lib/numbers.ts';
import { type BootErrorCode, errnoOf } from '../failures.ts';

/** Why a blob may be no FIT, each with the cause whose number U-Boot prints. */
const DEFECTS = {
  header: { code: 'ENOEXEC', message: 'it is no devicetree blob' },
  structure: { code: 'EINVAL', message: 'its tree is damaged' },
  unitAddress: { code: 'EADDRNOTAVAIL', message: "a node's name has an @" },
  noDescription: { code: 'ENOMSG', message: 'it has no description' },
  noTime: { code: 'EBADMSG', message: 'it has no timestamp' },
  noImages: { code: 'ENOENT', message: 'it has no /images node' },
} satisfies Record<string, { code: BootErrorCode; message: string }>;

type FitDefect = keyof typeof DEFECTS;

const WORD_SIZE = 4;

export class NotAFit extends BoardError {
  constructor(readonly defect: FitDefect) {
    super(`not a FIT: ${DEFECTS[defect].message}`);
  }

  override get errno(): number {
    return errnoOf(DEFECTS[this.defect].code);
  }
}

/** A flattened image tree in RAM. It holds views of RAM: do not keep it past a write over it. */
export class Fit {
  private constructor(
    private readonly ram: Ram,
    readonly address: number,
    readonly blob: Buffer,
    readonly root: DtNode,
  ) {}

  static at(ram: Ram, address: number): Fit {
    const { totalSize } = readHeader(ram.view(address, HEADER_SIZE));
    const blob = attempt(() => ram.view(address, totalSize));
    if (blob instanceof BoardError || attempt(() => new FlatReader(blob).check())) throw new NotAFit('header');
    const root = attempt(() => readSingleRoot(blob));
    if (root instanceof BoardError) throw new NotAFit('structure');
    // `kernel` also finds `kernel@1`, so a node of that name could stand in for one that was signed.
    if (root.descendants().some((node) => node.name.includes('@'))) throw new NotAFit('unitAddress');
    if (!root.has('description')) throw new NotAFit('noDescription');
    if (!root.has('timestamp')) throw new NotAFit('noTime');
    if (!root.child('images')) throw new NotAFit('noImages');
    return new Fit(ram, address, blob, root);
  }

  /** The same for a search: undefined if what lies there is no FIT. */
  static find(ram: Ram, address: number): Fit | undefined {
    try {
      return Fit.at(ram, address);
    } catch (thrown) {
      if (thrown instanceof NotAFit) return undefined;
      throw thrown;
    }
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
    const position = this.#externalPosition(image);
    if (position === undefined) {
      const data = image.bytes('data');
      return data && { address: this.address + data.byteOffset - this.blob.byteOffset, size: data.length };
    }
    const size = image.u32('data-size');
    const address = this.address + position;
    return size === undefined || size > this.ram.available(address) ? undefined : { address, size };
  }

  /** From the start of the FIT. A `data-offset` counts from the end of the tree. */
  #externalPosition(image: DtNode): number | undefined {
    const position = image.u32('data-position');
    const offset = image.u32('data-offset');
    if (position !== undefined || offset === undefined) return position;
    return alignUp(this.blob.length, WORD_SIZE) + offset;
  }

  bytesOf(image: DtNode): Buffer | undefined {
    const data = this.dataOf(image);
    return data && this.ram.view(data.address, data.size);
  }
}

/** A second root after the first would be read by some tools and not by others. */
function readSingleRoot(blob: Buffer): DtNode {
  const { root } = readBlob(blob);
  const reader = new FlatReader(blob);
  let end = reader.header.structOffset;
  for (const { next } of reader.walk(ROOT)) end = reader.header.structOffset + next;
  const tokenAt = (at: number): number | undefined =>
    at + WORD_SIZE <= blob.length ? blob.readUInt32BE(at) : undefined;
  while (tokenAt(end) === TOKEN.nop) end += WORD_SIZE;
  if (root.name !== '' || tokenAt(end) !== TOKEN.end) throw new BoardError('not one root');
  return root;
}

/** The children that are hashes, signatures and the like, which go by the start of their names. */
export function childrenNamed(node: DtNode, ...stems: string[]): DtNode[] {
  return node.children.filter((child) => stems.some((stem) => child.name.startsWith(stem)));
}
