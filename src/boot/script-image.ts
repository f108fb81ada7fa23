import type { Ram } from '../../drivers/ram.ts';
import type { DtNode } from '../../dts/node.ts';
import { type ByteString, cString } from '../../lib/bytes.ts';
import { attempt, BoardError, SilentFailure } from '../../lib/errors.ts';
import { hex } from '../../lib/numbers.ts';
import type { Firmware } from '../shell/firmware.ts';
import { concluding } from './failures.ts';
import { Fit } from './fit/fit.ts';
import { checkConfiguration, checkImage, type Verifier } from './fit/verify.ts';
import { LegacyImage } from './image/legacy.ts';
import { formatAt, type ImageReference } from './image/reference.ts';
import { loadedName } from './origins.ts';
import { verifies, warnIfUnsigned } from './verification.ts';

export interface Script {
  readonly text: ByteString;
  /** Its name inside a FIT. */
  readonly image?: ByteString;
  readonly viaConfiguration?: boolean;
}

/** Runs the script image that `reference` points at, under the name of the file that it was loaded from. */
export async function runScriptImage(firmware: Firmware, reference: ImageReference): Promise<number> {
  const verifier = verifies(firmware) ? firmware : undefined;
  const script = attempt(() => readScript(firmware.ram, reference, verifier));
  // A configuration that is not signed as required counts as a script that failed.
  if (script instanceof SilentFailure) return 1;
  if (script instanceof BoardError) throw script;
  const { text, image, viaConfiguration = false } = script;
  const file = loadedName(firmware, reference.address) ?? `script@${hex(reference.address)}`;
  const name = image === undefined ? file : `${file}:${image}`;
  warnIfUnsigned(firmware, name, { image: image !== undefined, conf: viaConfiguration });
  return firmware.shell.runScript(text, name);
}

/** Without a verifier nothing is checked. */
export function readScript(ram: Ram, reference: ImageReference, verifier: Verifier | undefined): Script {
  const format = formatAt(ram, reference.address);
  if (format === 'legacy') return { text: readLegacyScript(ram, reference.address, verifier !== undefined) };
  if (format !== 'fit') throw new BoardError('Wrong image format for "source" command');
  const fit = Fit.find(ram, reference.address);
  if (!fit) throw new BoardError('Bad FIT image format');
  const configuration = configurationOf(fit, reference);
  if (configuration && verifier) checkConfiguration(verifier, fit, configuration);
  // The default configuration need not have a script: then the default image is taken.
  const viaConfiguration =
    configuration !== undefined && (reference.configuration !== undefined || configuration.has('script'));
  const image = viaConfiguration ? scriptOf(fit, configuration) : namedImage(fit, reference.image);
  if (image.string('type') !== 'script') throw new BoardError('Not a image image');
  if (verifier) concluding('Bad Data Hash', () => checkImage(verifier, fit, image));
  const data = fit.bytesOf(image);
  if (!data) throw new BoardError('Could not find script subimage data');
  return { text: cString(data), image: image.name, viaConfiguration };
}

function readLegacyScript(ram: Ram, address: number, verify: boolean): ByteString {
  const image = new LegacyImage(ram, address);
  if (!image.headerIsIntact) throw new BoardError('Bad header crc');
  if (verify && !image.dataIsIntact) throw new BoardError('Bad data crc');
  if (image.type !== 'script') throw new BoardError('Bad image type');
  const [script] = image.parts();
  if (!script) throw new BoardError('Empty Script');
  // Whatever the header says about compression: `mkimage -T script` says gzip unless it is told otherwise.
  return cString(ram.view(script.address, script.size));
}

function configurationOf(fit: Fit, { image, configuration: name }: ImageReference): DtNode | undefined {
  const configuration = image === undefined ? fit.configuration(name) : undefined;
  if (!configuration && name !== undefined) throw new BoardError(`Could not find config ${name}`.trimEnd());
  return configuration;
}

function scriptOf(fit: Fit, configuration: DtNode): DtNode {
  const image = fit.image(configuration.string('script'));
  if (!image) throw new BoardError(`Could not find script in ${configuration.name}`);
  return image;
}

function namedImage(fit: Fit, given: ByteString | undefined): DtNode {
  const name = given || fit.root.child('images')?.string('default');
  if (name === undefined) throw new BoardError('No FIT subimage unit name');
  const image = fit.image(name);
  if (!image) throw new BoardError(`Can't find '${name}' FIT subimage`);
  return image;
}
