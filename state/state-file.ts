import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { readBlob, writeBlob } from '../dts/blob.ts';
import { type Devicetree, DtNode } from '../dts/node.ts';
import { attempt, BoardError, onHost } from '../lib/errors.ts';
import { replaceFile } from './replace-file.ts';

const VERSION_PROPERTY = 'sandboard,state-version';
const FORMAT_VERSION = 1;

/** A devicetree blob that keeps what devices remember. What it holds and nobody asks for is written back as it was. */
export class StateFile {
  /** False if the file is missing or empty. */
  readonly exists: boolean;
  readonly #tree: Devicetree;

  constructor(readonly path: string) {
    const bytes = existsSync(path) ? onHost(`cannot read ${path}`, () => readFileSync(path)) : new Uint8Array();
    this.exists = bytes.length > 0;
    const tree = this.exists ? attempt(() => readBlob(bytes)) : { root: new DtNode(), reservations: [], bootCpu: 0 };
    if (tree instanceof BoardError) throw new BoardError(`${path} is not a usable state file: ${tree.message}`);
    const version = tree.root.u32(VERSION_PROPERTY) ?? FORMAT_VERSION;
    if (version !== FORMAT_VERSION) {
      throw new BoardError(
        `${path} has state format version ${version}, and this release reads version ${FORMAT_VERSION}`,
      );
    }
    this.#tree = tree;
  }

  get root(): DtNode {
    return this.#tree.root;
  }

  save(): void {
    this.root.setCells(VERSION_PROPERTY, FORMAT_VERSION);
    const blob = writeBlob(this.#tree);
    replaceFile(this.path, (descriptor) => writeFileSync(descriptor, blob));
  }
}
