import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Driver } from '../../drivers/model/driver.ts';
import { DtNode } from '../../dts/node.ts';
import { type ByteString, encodeUtf8 } from '../../lib/bytes.ts';
import { onHost } from '../../lib/errors.ts';
import { Slots } from '../../lib/slots.ts';
import { decodeTextFile } from '../../lib/text-file.ts';
import type { HostAccess } from '../../state/host.ts';
import type { Machine } from '../console/machine.ts';
import type { FwEnvLines } from '../env/fw-env-config.ts';
import type { Variable } from '../profile/profile.ts';
import type { Command } from '../shell/command.ts';

/** A file: its path, or its bytes. Bytes are neither copied nor changed; writes to them stay in the board. */
export type Image = string | Uint8Array;

/** A board while its options are applied to it. Most options only edit the tree. */
export class Setup {
  tree = new DtNode();
  /** The file that the tree came from, if any. */
  treeFile: string | undefined;
  snapshot = false;
  hostAccess: HostAccess;
  seed = 1;
  defaultEnv: readonly Variable[] | undefined;
  /** Values that replace or join those of the built-in default environment. */
  readonly defaultChanges = new Map<ByteString, ByteString>();
  /** Where a fw_env.config says that the environment is. */
  fwEnvLines: FwEnvLines | undefined;
  readonly images = new Map<string, Image>();
  readonly outside = new Slots();
  /** Added to the built-in ones. */
  readonly commands: Command[] = [];
  readonly drivers: Driver[] = [];
  /** For what needs the devices. It runs before the firmware starts. */
  readonly onceBound: ((machine: Machine) => void)[] = [];

  /** Relative paths start from `folder`. */
  constructor(readonly folder: string) {}

  /** Lets a device open `image`, and returns the name to put into its node. `label` names bytes. */
  attach(image: Image, label: string): ByteString {
    const name = typeof image === 'string' ? image : label;
    this.images.set(name, typeof image === 'string' ? resolve(this.folder, image) : image);
    return encodeUtf8(name);
  }

  read(file: Image): Uint8Array {
    if (typeof file !== 'string') return file;
    return onHost(`cannot read ${file}`, () => readFileSync(resolve(this.folder, file)));
  }

  /** Returns the text, and a name for messages: the path, or `label` for bytes. */
  readText(file: Image, label: string): [text: ByteString, name: string] {
    const name = typeof file === 'string' ? file : label;
    return [decodeTextFile(this.read(file), name), name];
  }

  /**
   * The controller that the alias `<stem><seq>` names, if it has this `compatible`. Otherwise a new node takes
   * that alias, so that a flag also works on a real board's tree, whose controllers have no driver here.
   */
  controller(stem: string, seq: number, compatible: string): DtNode {
    const aliases = this.tree.ensureChild('aliases');
    const alias = `${stem}${seq}`;
    const usable = (node: DtNode | undefined): boolean => Boolean(node?.isCompatible(compatible) && node.enabled);
    const numbered = [...aliases.properties.keys()].some((name) => name.replace(/\d+$/, '') === stem);
    const existing = numbered ? this.tree.find(alias) : this.tree.descendants().filter(usable)[seq];
    if (existing && usable(existing)) return existing;
    if (!numbered) {
      // The first alias would renumber the controllers that count by position.
      for (const [index, node] of this.tree.descendants().filter(usable).entries()) {
        aliases.setStrings(`${stem}${index}`, node.path);
      }
    }
    const node = this.tree.ensureChild(this.tree.child(alias) ? `sandbox-${alias}` : alias);
    aliases.setStrings(alias, node.path);
    return node.setStrings('compatible', compatible);
  }
}
