import { constants, createPublicKey, type JsonWebKey, verify } from 'node:crypto';
import type { DtNode } from '../../../dts/node.ts';
import { asBuffer, type ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';

const ALGORITHM = /^(sha1|sha256|sha384|sha512),(?:rsa(2048|3072|4096)|ecdsa256|ecdsa384|secp521r1)$/;
const CURVES = new Map([
  ['prime256v1', { crv: 'P-256', bytes: 32, algorithm: 'ecdsa256' }],
  ['secp384r1', { crv: 'P-384', bytes: 48, algorithm: 'ecdsa384' }],
  ['secp521r1', { crv: 'P-521', bytes: 66, algorithm: 'secp521r1' }],
]);
const DEFAULT_EXPONENT = Uint8Array.of(1, 0, 1);

/** Fails, in U-Boot's words, if a signature node cannot be checked at all. */
export function checkSignatureNode(signature: DtNode): void {
  const algorithm = signature.string('algo');
  if (algorithm === undefined) throw new BoardError("Can't get hash algo property");
  const isKnown = ALGORITHM.test(algorithm) && paddingOf(signature) !== undefined;
  if (!isKnown) throw new BoardError('Unknown signature algorithm');
  if (!signature.has('value')) throw new BoardError("Can't get hash value property");
}

/** Whether `signature`, a node of a FIT, signs `data` with `key`, a node of the control tree's `/signature`. */
export function isSignedBy(key: DtNode, signature: DtNode, data: Uint8Array): boolean {
  const algorithm = signature.string('algo') ?? '';
  const [, hash, rsaBits] = ALGORITHM.exec(algorithm) ?? [];
  const value = signature.bytes('value');
  if (!hash || !value) return false;
  // The key names its algorithm, so that an image cannot choose a weaker one.
  if ((key.string('algo') ?? algorithm) !== algorithm) return false;
  const jwk = rsaBits ? rsaKey(key, Number(rsaBits)) : ellipticKey(key, algorithm);
  if (!jwk) return false;
  const form = rsaBits ? { padding: paddingOf(signature) } : { dsaEncoding: 'ieee-p1363' as const };
  try {
    return verify(hash, data, { key: createPublicKey({ key: jwk, format: 'jwk' }), ...form }, value);
  } catch {
    // OpenSSL throws on a key that is not one, such as a point off its curve.
    return false;
  }
}

function paddingOf(signature: DtNode): number | undefined {
  const name = signature.string('padding') ?? 'pkcs-1.5';
  if (name === 'pss') return constants.RSA_PKCS1_PSS_PADDING;
  return name === 'pkcs-1.5' ? constants.RSA_PKCS1_PADDING : undefined;
}

function rsaKey(key: DtNode, bits: number): JsonWebKey | undefined {
  const modulus = key.bytes('rsa,modulus');
  if (modulus?.length !== bits / 8) return undefined;
  return { kty: 'RSA', n: base64(modulus), e: base64(key.bytes('rsa,exponent') ?? DEFAULT_EXPONENT) };
}

function ellipticKey(key: DtNode, algorithm: ByteString): JsonWebKey | undefined {
  const curve = CURVES.get(key.string('ecdsa,curve') ?? '');
  const x = key.bytes('ecdsa,x-point');
  const y = key.bytes('ecdsa,y-point');
  if (!curve || !x || !y || !algorithm.endsWith(curve.algorithm)) return undefined;
  return { kty: 'EC', crv: curve.crv, x: base64(x.subarray(-curve.bytes)), y: base64(y.subarray(-curve.bytes)) };
}

function base64(bytes: Uint8Array): string {
  return asBuffer(bytes).toString('base64url');
}
