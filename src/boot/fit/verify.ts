import type { DtNode } from '../../../dts/node.ts';
import { type ByteString, sameBytes } from '../../../lib/bytes.ts';
import { digest } from '../../../lib/digest.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { childrenNamed, type Fit } from './fit.ts';
import { isSignedBy, signatureDefect } from './signature.ts';
import { signedBytes, signedPaths } from './signed-bytes.ts';

/** Checks print as they go: `sha256+ ` for each that passes, and the cause of a failure. */
export interface Verifier {
  /** The control tree, which holds the keys. */
  readonly tree: DtNode;
  readonly console: { print(text: ByteString): void };
}

export function requiredKeys(tree: DtNode, level: 'image' | 'conf'): DtNode[] {
  return keysOf(tree).filter((key) => key.string('required') === level);
}

function keysOf(tree: DtNode): DtNode[] {
  return tree.child('signature')?.children ?? [];
}

/** Checks an image's hashes, and that every key that is required for images signed it. */
export function verifyImage(verifier: Verifier, fit: Fit, image: DtNode): boolean {
  const { console, tree } = verifier;
  const data = fit.bytesOf(image);
  if (!data) {
    console.print(`error!\nCan't get image data/size in '${image.name}' image node\n`);
    return false;
  }
  const refuse = (cause: string, node = ''): false => {
    console.print(` error!\n${cause} for '${node}' hash node in '${image.name}' image node\n`);
    return false;
  };
  const signs = (keys: DtNode[], signature: DtNode): boolean => {
    const good = keys.some((key) => isSignedBy(key, signature, data));
    console.print(`${labelOf(signature)}${good ? '+' : '-'} `);
    return good;
  };
  const required = requiredKeys(tree, 'image');
  for (const key of required) {
    if (childrenNamed(image, 'signature').some((signature) => signs([key], signature))) continue;
    console.print(`Failed to verify required signature '${key.name}'\n`);
    return refuse('Unable to verify required signature');
  }
  for (const node of childrenNamed(image, 'hash', 'signature')) {
    if (node.name.startsWith('hash')) {
      const defect = checkHash(verifier, node, data);
      if (defect) return refuse(defect, node.name);
      console.print('+ ');
    } else if (required.length === 0) {
      // Shown, but a signature that nothing requires may fail.
      signs(keysOf(tree), node);
    }
  }
  return true;
}

function checkHash({ console }: Verifier, hash: DtNode, data: Uint8Array): string | undefined {
  const algorithm = hash.string('algo');
  if (algorithm === undefined) return "Can't get hash algo property";
  const ignored = Boolean(hash.u32('uboot-ignore'));
  console.print(ignored ? `${algorithm}-skipped ` : algorithm);
  if (ignored) return undefined;
  const expected = hash.bytes('value');
  if (!expected) return "Can't get hash value property";
  const actual = digest(algorithm, [data]);
  if (!actual) return 'Unsupported hash algorithm';
  if (actual.length !== expected.length) return 'Bad hash value len';
  return sameBytes(actual, expected) ? undefined : 'Bad hash value';
}

/** Checks that the keys that are required for configurations signed this one: all, or one under `required-mode`. */
export function verifyConfiguration(verifier: Verifier, fit: Fit, configuration: DtNode): boolean {
  const { console, tree } = verifier;
  const keys = requiredKeys(tree, 'conf');
  const signed = (key: DtNode): boolean => keySignedConfiguration(verifier, fit, configuration, key);
  if (keys.length && tree.child('signature')?.string('required-mode') === 'any') {
    if (keys.some(signed)) return true;
    console.print("Failed to verify 'any' of the required signature(s)\n");
    return false;
  }
  const missing = keys.find((key) => !signed(key));
  if (missing) console.print(`Failed to verify required signature '${missing.name}'\n`);
  return !missing;
}

function keySignedConfiguration({ console }: Verifier, fit: Fit, configuration: DtNode, key: DtNode): boolean {
  const paths = attempt(() => signedPaths(fit, configuration));
  const check = (signature: DtNode): string | undefined => {
    if (paths instanceof BoardError) {
      console.print(`${paths.message}\n`);
      return 'Failed to build hash node list';
    }
    return isSignedBy(key, signature, signedBytes(fit, paths, signature)) ? undefined : 'Verification failed';
  };
  let cause: string | undefined = "No 'signature' subnode found";
  for (const signature of childrenNamed(configuration, 'signature')) {
    console.print(labelOf(signature));
    cause = signatureDefect(signature) ?? check(signature);
    console.print(cause ? '- ' : '+ ');
    if (!cause) return true;
  }
  console.print(` error!\n${cause} for '${configuration.name}' config node\n`);
  return false;
}

function labelOf(signature: DtNode): ByteString {
  return signature.has('algo') ? `${signature.string('algo')}:${signature.string('key-name-hint') ?? '<NULL>'}` : '';
}
