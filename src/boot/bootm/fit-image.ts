import { isBlob } from '../../../dts/blob.ts';
import type { DtNode } from '../../../dts/node.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { concluding } from '../failures.ts';
import { decrypted } from '../fit/cipher.ts';
import { describeImage } from '../fit/describe.ts';
import { Fit, NotAFit } from '../fit/fit.ts';
import { checkConfiguration, checkImage, requiredKeys } from '../fit/verify.ts';
import { ARCHITECTURES, SYSTEMS, TYPES } from '../image/names.ts';
import type { ImageReference } from '../image/reference.ts';
import { unpack } from '../image/unpack.ts';
import { overlap } from '../origins.ts';
import { verifies } from '../verification.ts';
import { FDT_ALIGNMENT } from '../working-fdt.ts';
import { type Piece, pieceAt } from './images.ts';

/** The properties of a configuration that `bootm` follows. */
export type Role = 'kernel' | 'ramdisk' | 'fdt' | 'loadables';

export interface FitImage {
  readonly fit: Fit;
  readonly node: DtNode;
  /** Undefined if the image was asked for by its own name. */
  readonly configuration: DtNode | undefined;
  readonly data: Piece;
}

/** The types of image that can fill each role. A loadable may be anything. */
const TYPES_FOR = {
  kernel: ['kernel', 'kernel_noload', 'firmware', 'tee'],
  ramdisk: ['ramdisk', 'firmware', 'tee'],
  fdt: ['flat_dt', 'firmware', 'tee'],
};
const BOOTABLE_SYSTEMS = ['linux', 'u-boot', 'tee', 'openrtos', 'efi', 'vxworks', 'elf'];

/**
 * Finds an image of a FIT, prints it, and checks it. `trusted` says that its name comes from a configuration that
 * has been verified. A failure's message is the last line of U-Boot's account.
 */
export function selectFitImage(
  firmware: Firmware,
  role: Role,
  wanted: ImageReference,
  { trusted = false } = {},
): FitImage {
  const { console, tree } = firmware;
  console.println(`## Loading ${role} (any) from FIT Image at ${hex(wanted.address, 8)} ...`);
  const fit = openFit(firmware, role, wanted.address);
  if (wanted.image && !trusted && verifies(firmware) && requiredKeys(tree, 'conf').length > 0) {
    throw new BoardError(`A signed configuration is required, so '${wanted.image}' cannot be used by name`, 'EACCES');
  }
  const configuration = wanted.image ? undefined : selectConfiguration(firmware, fit, wanted.configuration);
  const node = fit.image(configuration ? configuration.string(role) : wanted.image);
  if (!node) throw new BoardError(`Could not find subimage node type '${role}'`, 'ENOENT');

  console.print(`   Trying '${node.name}' ${role} subimage\n${describeImage(fit, node)}`);
  checkIntegrity(firmware, () => checkImage(firmware, fit, node));
  checkKind(role, node);
  const range = fit.dataOf(node);
  if (!range) throw new BoardError(`Could not find ${role} subimage data!`);
  return { fit, node, configuration, data: pieceAt(firmware, range, node.name) };
}

function openFit({ ram }: Firmware, role: Role, address: number): Fit {
  try {
    return Fit.at(ram, address);
  } catch (thrown) {
    if (!(thrown instanceof NotAFit)) throw thrown;
    const lines = [`Bad FIT ${role} image format! (err=${thrown.errno})`];
    if (thrown.defect === 'unitAddress') lines.push('Signature checking prevents use of unit addresses (@) in nodes');
    throw new BoardError(lines.join('\n'));
  }
}

function selectConfiguration(firmware: Firmware, fit: Fit, names: ByteString | undefined): DtNode {
  const name = names?.split('#')[0];
  const configuration = fit.configuration(name);
  if (!configuration) throw new BoardError(`Could not find configuration node '${name || '<NULL>'}'`, 'ENOENT');
  firmware.console.println(`   Using '${configuration.name}' configuration`);
  checkIntegrity(firmware, () => checkConfiguration(firmware, fit, configuration));
  return configuration;
}

function checkIntegrity(firmware: Firmware, check: () => void): void {
  if (!verifies(firmware)) return;
  firmware.console.print('   Verifying Hash Integrity ... ');
  concluding('Bad Data Hash', check);
  firmware.console.println('OK');
}

function checkKind(role: Role, node: DtNode): void {
  if (role === 'loadables') return;
  const os = node.string('os');
  const fitsType = TYPES_FOR[role].includes(node.string('type') ?? '');
  const fitsSystem = role === 'fdt' || BOOTABLE_SYSTEMS.includes(os ?? '');
  if (fitsType && fitsSystem) return;
  const [usualType] = TYPES_FOR[role];
  throw new BoardError(
    `No ${SYSTEMS.title(os)} ${ARCHITECTURES.title(node.string('arch'))} ${TYPES.title(usualType)} Image`,
  );
}

/** The bytes of an image, decrypted. They are a view of RAM only if it was not encrypted. */
export function contentsOf(firmware: Firmware, { node, data }: FitImage): Uint8Array {
  const stored = firmware.ram.view(data.address, data.size);
  if (!node.child('cipher')) return stored;
  firmware.console.print('   Decrypting Data ... ');
  const plain = concluding('Error', () => decrypted(firmware.tree, node, stored));
  firmware.console.println('OK');
  return plain;
}

/** The same, and decompressed too unless it is a ramdisk, which the kernel decompresses itself. */
export function unpackedContents(firmware: Firmware, role: Role, image: FitImage): Uint8Array {
  const contents = contentsOf(firmware, image);
  if (role === 'ramdisk' || !isCompressed(image)) return contents;
  const compression = image.node.string('compression') ?? '';
  return concluding(`Error decompressing ${role}`, () => unpack(compression, contents, firmware.ram.size));
}

function isCompressed({ node }: FitImage): boolean {
  return (node.string('compression') ?? 'none') !== 'none';
}

/**
 * Copies an image other than the kernel to its load address, if it has one. `allocate` finds room for one that has
 * none and cannot be used where it lies.
 */
export function placeFitImage(
  firmware: Firmware,
  role: Role,
  image: FitImage,
  allocate: (size: number) => number,
): Piece {
  const { console, ram } = firmware;
  const { fit, node, data } = image;
  const bytes = unpackedContents(firmware, role, image);
  const load = loadAddressOf(role, node);
  if (load !== undefined) {
    if (overlap({ address: load, size: bytes.length }, fit.whole)) throw new BoardError(`Error: ${role} overwritten`);
    console.println(`   Loading ${role} from 0x${hex(data.address, 8)} to 0x${hex(load, 8)}`);
  }
  const unpacked = isCompressed(image) && role !== 'ramdisk';
  const aligned = role !== 'fdt' || data.address % FDT_ALIGNMENT === 0;
  const usableInPlace = aligned && !unpacked && !node.child('cipher');
  const address = load ?? (usableInPlace ? data.address : allocate(bytes.length));
  if (unpacked) {
    console.println(`   Uncompressing ${TYPES.title(role === 'fdt' ? 'flat_dt' : undefined)} to ${hex(address)}`);
  } else if (isCompressed(image)) {
    console.println("WARNING: 'compression' nodes for ramdisks are deprecated, please fix your .its file!");
  }
  if (role === 'fdt' && !isBlob(bytes)) throw new BoardError('Subimage data is not a FDT');
  if (address !== data.address) ram.adopt(address, unpacked ? bytes : Buffer.from(bytes));
  return { ...data, address, size: bytes.length };
}

function loadAddressOf(role: Role, node: DtNode): number | undefined {
  const load = node.number('load');
  // For all but a tree, 0 is how tools say that it has no address.
  return load === 0 && role !== 'fdt' ? undefined : load;
}
