import type { DtNode } from '../../../dts/node.ts';
import { type ByteString, sameBytes } from '../../../lib/bytes.ts';
import { digest } from '../../../lib/digest.ts';
import { attempt, BoardError, SilentFailure } from '../../../lib/errors.ts';
import { childrenNamed, type Fit } from './fit.ts';
import { checkSignatureNode, isSignedBy } from './signature.ts';
import { signedBytes, signedPaths } from './signed-bytes.ts';

/** Checks print as they go: `sha256+ ` for each that passes, and the cause of a failure, which is then silent. */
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

function reject({ console }: Verifier, account: ByteString): never {
  console.print(`${account}\n`);
  throw new SilentFailure(account, 'EACCES');
}

/** Checks an image's hashes, and that every key that is required for images signed it. */
export function checkImage(verifier: Verifier, fit: Fit, image: DtNode): void {
  const { console, tree } = verifier;
  const data = fit.bytesOf(image);
  if (!data) reject(verifier, `error!\nCan't get image data/size in '${image.name}' image node`);
  const account = (cause: string, hashName: ByteString): ByteString =>
    ` error!\n${cause} for '${hashName}' hash node in '${image.name}' image node`;

  const required = requiredKeys(tree, 'image');
  for (const key of required) {
    const signatures = childrenNamed(image, 'signature');
    if (signatures.some((signature) => showSignature(verifier, [key], signature, data))) continue;
    console.print(`Failed to verify required signature '${key.name}'\n`);
    reject(verifier, account('Unable to verify required signature', ''));
  }
  for (const node of childrenNamed(image, 'hash', 'signature')) {
    if (node.name.startsWith('hash')) {
      const failure = attempt(() => checkHash(verifier, node, data));
      if (failure) reject(verifier, account(failure.message, node.name));
      console.print('+ ');
    } else if (required.length === 0) {
      // A signature that nothing requires is shown, but may fail.
      showSignature(verifier, keysOf(tree), node, data);
    }
  }
}

/** Prints and returns whether one of `keys` made `signature`. */
function showSignature({ console }: Verifier, keys: DtNode[], signature: DtNode, data: Uint8Array): boolean {
  const good = keys.some((key) => isSignedBy(key, signature, data));
  console.print(`${labelOf(signature)}${good ? '+' : '-'} `);
  return good;
}

function checkHash({ console }: Verifier, hash: DtNode, data: Uint8Array): void {
  const algorithm = hash.string('algo');
  if (algorithm === undefined) throw new BoardError("Can't get hash algo property");
  if (hash.u32('uboot-ignore')) {
    console.print(`${algorithm}-skipped `);
    return;
  }
  console.print(algorithm);
  const expected = hash.bytes('value');
  if (!expected) throw new BoardError("Can't get hash value property");
  const actual = digest(algorithm, [data]);
  if (!actual) throw new BoardError('Unsupported hash algorithm');
  if (actual.length !== expected.length) throw new BoardError('Bad hash value len');
  if (!sameBytes(actual, expected)) throw new BoardError('Bad hash value');
}

/** Checks that the keys that are required for configurations signed this one: all, or one under `required-mode`. */
export function checkConfiguration(verifier: Verifier, fit: Fit, configuration: DtNode): void {
  const { tree } = verifier;
  const keys = requiredKeys(tree, 'conf');
  if (keys.length === 0) return;
  const signed = (key: DtNode): boolean => keySignedConfiguration(verifier, fit, configuration, key);
  if (tree.child('signature')?.string('required-mode') === 'any') {
    if (!keys.some(signed)) reject(verifier, "Failed to verify 'any' of the required signature(s)");
    return;
  }
  const missing = keys.find((key) => !signed(key));
  if (missing) reject(verifier, `Failed to verify required signature '${missing.name}'`);
}

/** Prints and returns whether `key` made one of the configuration's signatures. */
function keySignedConfiguration({ console }: Verifier, fit: Fit, configuration: DtNode, key: DtNode): boolean {
  const check = (signature: DtNode): void => {
    checkSignatureNode(signature);
    const paths = attempt(() => signedPaths(fit, configuration));
    if (paths instanceof BoardError) {
      console.print(`${paths.message}\n`);
      throw new BoardError('Failed to build hash node list');
    }
    if (!isSignedBy(key, signature, signedBytes(fit, paths, signature))) throw new BoardError('Verification failed');
  };
  let lastCause = "No 'signature' subnode found";
  for (const signature of childrenNamed(configuration, 'signature')) {
    console.print(labelOf(signature));
    const failure = attempt(() => check(signature));
    console.print(failure ? '- ' : '+ ');
    if (!failure) return true;
    lastCause = failure.message;
  }
  console.print(` error!\n${lastCause} for '${configuration.name}' config node\n`);
  return false;
}

function labelOf(signature: DtNode): ByteString {
  if (!signature.has('algo')) return '';
  return `${signature.string('algo')}:${signature.string('key-name-hint') ?? '<NULL>'}`;
}
