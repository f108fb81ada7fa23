// Devicetrees, as the Devicetree Specification defines them. Start here, with the tree in memory that drivers read.
// blob.ts reads and writes a whole .dtb, compile.ts does the work of cpp and dtc on a .dts, and load.ts takes either.
// flat/ reads and edits a blob where it lies in RAM, with libfdt's results, as the `fdt` command and booting need;
// overlay.ts applies overlays with it. boards/ has the trees of the shipped boards.
import { asBuffer, type ByteString, toByteString, toBytes } from '../lib/bytes.ts';

/** A memory reservation of the blob's header. */
export interface Reservation {
  readonly address: bigint;
  readonly size: bigint;
}

/** Everything that a .dtb holds. */
export interface Devicetree {
  readonly root: DtNode;
  readonly reservations: Reservation[];
  readonly bootCpu: number;
}

export interface Range {
  readonly address: number;
  readonly size: number;
}

/** A devicetree node. Properties and children keep their order; a value is replaced, never changed in place. */
export class DtNode {
  readonly properties = new Map<ByteString, Uint8Array>();
  readonly children: DtNode[] = [];
  parent: DtNode | undefined;

  /** The name includes the unit address; the root's is empty. */
  constructor(public name: ByteString = '') {}

  get path(): ByteString {
    if (!this.parent) return '/';
    return this.parent.parent ? `${this.parent.path}/${this.name}` : `/${this.name}`;
  }

  get root(): DtNode {
    return this.parent?.root ?? this;
  }

  get enabled(): boolean {
    const status = this.string('status');
    return status === undefined || status === 'okay' || status === 'ok';
  }

  has(property: string): boolean {
    return this.properties.has(property);
  }

  bytes(property: string): Uint8Array | undefined {
    return this.properties.get(property);
  }

  strings(property: string): ByteString[] {
    const value = this.properties.get(property);
    return value?.length ? toByteString(value).replace(/\0$/, '').split('\0') : [];
  }

  string(property: string): ByteString | undefined {
    return this.strings(property)[0];
  }

  cells(property: string): number[] {
    const value = this.properties.get(property);
    if (!value) return [];
    const buffer = asBuffer(value);
    const cells = [];
    for (let offset = 0; offset + 4 <= buffer.length; offset += 4) cells.push(buffer.readUInt32BE(offset));
    return cells;
  }

  u32(property: string): number | undefined {
    return this.cells(property)[0];
  }

  /** A number of one cell or two. */
  number(property: string): number | undefined {
    const cells = this.cells(property);
    return cells.length ? joinCells(cells.slice(0, 2)) : undefined;
  }

  /** `reg`, split by the parent's `#address-cells` and `#size-cells`. */
  reg(): Range[] {
    const addressCells = this.parent?.u32('#address-cells') ?? 2;
    const stride = addressCells + (this.parent?.u32('#size-cells') ?? 1);
    const cells = this.cells('reg');
    const ranges = [];
    for (let at = 0; stride > 0 && at + stride <= cells.length; at += stride) {
      const address = joinCells(cells.slice(at, at + addressCells));
      ranges.push({ address, size: joinCells(cells.slice(at + addressCells, at + stride)) });
    }
    return ranges;
  }

  isCompatible(compatible: string): boolean {
    return this.strings('compatible').includes(compatible);
  }

  setBytes(property: string, value: Uint8Array): this {
    this.properties.set(property, value);
    return this;
  }

  setStrings(property: string, ...values: ByteString[]): this {
    return this.setBytes(property, toBytes(values.map((value) => `${value}\0`).join('')));
  }

  setCells(property: string, ...cells: number[]): this {
    const value = Buffer.alloc(cells.length * 4);
    for (const [index, cell] of cells.entries()) value.writeUInt32BE(cell >>> 0, index * 4);
    return this.setBytes(property, value);
  }

  /** A name without a unit address also matches one that has it. */
  child(name: ByteString): DtNode | undefined {
    const exact = this.children.find((child) => child.name === name);
    return exact ?? this.children.find((child) => child.name.startsWith(`${name}@`));
  }

  /** The child of exactly this name, added if it is missing. */
  ensureChild(name: ByteString): DtNode {
    return this.children.find((child) => child.name === name) ?? this.append(new DtNode(name));
  }

  append(child: DtNode): DtNode {
    child.parent = this;
    this.children.push(child);
    return child;
  }

  remove(): void {
    this.parent?.children.splice(this.parent.children.indexOf(this), 1);
    this.parent = undefined;
  }

  /** The node at an absolute path, or at a path that starts with an alias. */
  find(path: ByteString): DtNode | undefined {
    const [alias, ...names] = path.split('/');
    const target = alias ? this.root.child('aliases')?.string(alias) : '/';
    if (!target?.startsWith('/')) return undefined;
    let node: DtNode | undefined = this.root;
    for (const name of [...target.split('/'), ...names]) if (name) node = node?.child(name);
    return node;
  }

  byPhandle(phandle: number): DtNode | undefined {
    return this.root.descendants().find((node) => (node.u32('phandle') ?? node.u32('linux,phandle')) === phandle);
  }

  /** The node that the first cell of a property points to. */
  follow(property: string): DtNode | undefined {
    const phandle = this.u32(property);
    return phandle === undefined ? undefined : this.byPhandle(phandle);
  }

  /** This node and all below it, in the order of the source. */
  descendants(found: DtNode[] = []): DtNode[] {
    found.push(this);
    for (const child of this.children) child.descendants(found);
    return found;
  }

  clone(): DtNode {
    const copy = new DtNode(this.name);
    for (const [name, value] of this.properties) copy.properties.set(name, value);
    for (const child of this.children) copy.append(child.clone());
    return copy;
  }
}

function joinCells(cells: number[]): number {
  return cells.reduce((high, low) => high * 2 ** 32 + low, 0);
}
