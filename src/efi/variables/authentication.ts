// Time-based authenticated writes: EFI_VARIABLE_AUTHENTICATION_2, with its PKCS #7 signature.
import { createHash, verify, X509Certificate } from 'node:crypto';
import { asBuffer, sameBytes, toHex } from '../../../lib/bytes.ts';
import { toUnixSeconds } from '../../../lib/calendar.ts';
import { type DerElement, readDer } from '../../../lib/der.ts';
import { BoardError } from '../../../lib/errors.ts';
import { formatGuid, parseGuid } from '../../../lib/uuid.ts';
import type { VariableId } from './variable.ts';

const PKCS7_GUID = '4aafd29d-68df-49ee-8aa9-347d375665a7';
const X509_GUID = 'a5c059a1-94e4-4aa7-87b5-ab155c2bf072';
const MESSAGE_DIGEST_OID = '2a864886f70d010904';
const DESCRIPTOR = { length: 16, guid: 24, signature: 40 } as const;
const LIST = { size: 16, headerSize: 20, signatureSize: 24, end: 28 } as const;
const OWNER_SIZE = 16;
const DER = { OID: 0x06, OCTETS: 0x04, SET: 0x31, FIRST_OPTIONAL: 0xa0 } as const;

export interface SignedWrite {
  readonly time: number;
  readonly data: Uint8Array;
  /** Whether a certificate in one of these signature lists signed it, or issued the one that did. */
  isSignedBy(databases: readonly Uint8Array[]): boolean;
}

const childrenOf = (element: DerElement | undefined): DerElement[] => readDer(element?.contents ?? new Uint8Array());

/** Throws unless `payload` starts with a descriptor. */
export function readSignedWrite({ name, guid }: VariableId, attributes: number, payload: Uint8Array): SignedWrite {
  const bytes = asBuffer(payload);
  const end = bytes.length < DESCRIPTOR.signature ? 0 : DESCRIPTOR.length + bytes.readUInt32LE(DESCRIPTOR.length);
  if (
    end <= DESCRIPTOR.signature ||
    end > bytes.length ||
    formatGuid(bytes.subarray(DESCRIPTOR.guid, DESCRIPTOR.signature)) !== PKCS7_GUID
  ) {
    throw new BoardError('the value does not start with an authentication descriptor');
  }
  const [, , month = 0, day = 0, hour = 0, minute = 0, second = 0] = bytes;
  const data = bytes.subarray(end);
  const word = Buffer.alloc(4);
  word.writeUInt32LE(attributes);
  const signed = Buffer.concat([
    Buffer.from(name, 'utf16le'),
    parseGuid(guid) ?? word,
    word,
    bytes.subarray(0, DESCRIPTOR.length),
    data,
  ]);
  let fields = childrenOf(readDer(bytes.subarray(DESCRIPTOR.signature, end))[0]);
  // Tools differ in whether they wrap the SignedData in a ContentInfo.
  if (fields[0]?.tag === DER.OID) fields = childrenOf(childrenOf(fields[1])[0]);
  const included = childrenOf(fields.find(({ tag }) => tag === DER.FIRST_OPTIONAL)).map(({ encoded }) => encoded);
  const signers = childrenOf(fields.at(-1)).map(childrenOf);
  return {
    time: month ? toUnixSeconds({ year: bytes.readUInt16LE(), month, day, hour, minute, second }) : 0,
    data,
    isSignedBy(databases) {
      const trusted = databases.flatMap(certificatesIn).flatMap(parseCertificate);
      const issued = included
        .flatMap(parseCertificate)
        .filter((other) => trusted.some((root) => other.verify(root.publicKey)));
      return signers.some((signer) =>
        [...trusted, ...issued].some((certificate) => hasSigned(certificate, signer, signed)),
      );
    },
  };
}

/** `signer` holds the fields of a SignerInfo. With attributes, it is they that are signed, and they hold the digest. */
function hasSigned({ publicKey }: X509Certificate, signer: readonly DerElement[], content: Uint8Array): boolean {
  const signature = signer.find(({ tag }) => tag === DER.OCTETS)?.contents;
  const attributes = signer.find(({ tag }) => tag === DER.FIRST_OPTIONAL);
  if (!signature || publicKey.asymmetricKeyType !== 'rsa') return false;
  if (!attributes) return verify('sha256', content, publicKey, signature);
  const digest = createHash('sha256').update(content).digest();
  const holdsDigest = childrenOf(attributes)
    .map(childrenOf)
    .some(
      ([oid, values]) =>
        oid &&
        toHex(oid.contents) === MESSAGE_DIGEST_OID &&
        childrenOf(values).some(({ contents }) => sameBytes(contents, digest)),
    );
  return holdsDigest && verify('sha256', Buffer.from(attributes.encoded).fill(DER.SET, 0, 1), publicKey, signature);
}

/** Of a series of EFI_SIGNATURE_LISTs, as far as it is whole. */
function certificatesIn(database: Uint8Array): Uint8Array[] {
  const certificates: Uint8Array[] = [];
  for (let list = asBuffer(database); list.length >= LIST.end; ) {
    const [size, step] = [list.readUInt32LE(LIST.size), list.readUInt32LE(LIST.signatureSize)];
    if (size < LIST.end || size > list.length || step <= OWNER_SIZE) break;
    const first =
      formatGuid(list.subarray(0, LIST.size)) === X509_GUID ? LIST.end + list.readUInt32LE(LIST.headerSize) : size;
    for (let at = first; at + step <= size; at += step) certificates.push(list.subarray(at + OWNER_SIZE, at + step));
    list = list.subarray(size);
  }
  return certificates;
}

/** None, if it or its key is damaged. */
function parseCertificate(der: Uint8Array): X509Certificate[] {
  try {
    const certificate = new X509Certificate(der);
    return certificate.publicKey ? [certificate] : [];
  } catch {
    return [];
  }
}
