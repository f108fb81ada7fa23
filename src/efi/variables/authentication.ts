// Time-based authenticated writes: EFI_VARIABLE_AUTHENTICATION_2, with its PKCS #7 signature.

import { createHash, verify, X509Certificate } from 'node:crypto';
import { asBuffer, sameBytes, toHex } from '../../../lib/bytes.ts';
import { toUnixSeconds } from '../../../lib/calendar.ts';
import { type DerElement, readDer } from '../../../lib/der.ts';
import { BoardError } from '../../../lib/errors.ts';
import { raw, readRecord, u8, u16le, u32le } from '../../../lib/record.ts';
import { formatGuid, parseGuid } from '../../../lib/uuid.ts';
import type { VariableId } from './variable.ts';

const PKCS7_GUID = '4aafd29d-68df-49ee-8aa9-347d375665a7';
const X509_GUID = 'a5c059a1-94e4-4aa7-87b5-ab155c2bf072';
const MESSAGE_DIGEST_OID = '2a864886f70d010904';

const EFI_TIME = { year: u16le(0), month: u8(2), day: u8(3), hour: u8(4), minute: u8(5), second: u8(6) };
/** Up to the signature. `certificateLength` counts from its own offset to the end of the signature. */
const DESCRIPTOR = { timeStamp: raw(0, 16), certificateLength: u32le(16), certificateType: raw(24, 16) };
const DESCRIPTOR_SIZE = 40;
/** EFI_SIGNATURE_LIST. A header of its type follows, and then the signatures, each with its owner's GUID first. */
const LIST = { signatureType: raw(0, 16), listSize: u32le(16), headerSize: u32le(20), signatureSize: u32le(24) };
const LIST_SIZE = 28;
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
export function readSignedWrite(id: VariableId, attributes: number, payload: Uint8Array): SignedWrite {
  const { timeStamp, signature, data } = splitPayload(asBuffer(payload));
  const content = signedContent(id, attributes, timeStamp, data);
  const { certificates, signers } = readSignedData(signature);
  const time = readRecord(EFI_TIME, timeStamp);
  return {
    time: time.month === 0 ? 0 : toUnixSeconds(time),
    data,
    isSignedBy(databases) {
      const trusted = databases.flatMap(certificatesIn).flatMap(parseCertificate);
      const included = certificates.flatMap(parseCertificate);
      const issued = included.filter((other) => trusted.some((root) => other.verify(root.publicKey)));
      const accepted = [...trusted, ...issued];
      return signers.some((signer) => accepted.some((certificate) => hasSigned(certificate, signer, content)));
    },
  };
}

function splitPayload(payload: Buffer): { timeStamp: Uint8Array; signature: Buffer; data: Buffer } {
  if (payload.length >= DESCRIPTOR_SIZE) {
    const { timeStamp, certificateLength, certificateType } = readRecord(DESCRIPTOR, payload);
    const end = DESCRIPTOR.certificateLength.offset + certificateLength;
    if (end > DESCRIPTOR_SIZE && end <= payload.length && formatGuid(certificateType) === PKCS7_GUID) {
      return { timeStamp, signature: payload.subarray(DESCRIPTOR_SIZE, end), data: payload.subarray(end) };
    }
  }
  throw new BoardError('the value does not start with an authentication descriptor');
}

/** The bytes that the signature of a write covers. */
function signedContent({ name, guid }: VariableId, attributes: number, timeStamp: Uint8Array, data: Buffer): Buffer {
  const attributeBytes = Buffer.alloc(4);
  attributeBytes.writeUInt32LE(attributes);
  const guidBytes = parseGuid(guid) ?? new Uint8Array();
  return Buffer.concat([Buffer.from(name, 'utf16le'), guidBytes, attributeBytes, timeStamp, data]);
}

/** The certificates that come with a PKCS #7 SignedData, and the fields of each of its SignerInfos. */
function readSignedData(der: Uint8Array): { certificates: Uint8Array[]; signers: DerElement[][] } {
  let fields = childrenOf(readDer(der)[0]);
  // Tools differ in whether they wrap the SignedData in a ContentInfo.
  const [contentType, content] = fields;
  if (contentType?.tag === DER.OID) fields = childrenOf(childrenOf(content)[0]);
  const certificates = childrenOf(fields.find(({ tag }) => tag === DER.FIRST_OPTIONAL));
  return {
    certificates: certificates.map(({ encoded }) => encoded),
    signers: childrenOf(fields.at(-1)).map(childrenOf),
  };
}

/** `signer` holds the fields of a SignerInfo. With attributes, it is they that are signed, and they hold the digest. */
function hasSigned({ publicKey }: X509Certificate, signer: readonly DerElement[], content: Uint8Array): boolean {
  const signature = signer.find(({ tag }) => tag === DER.OCTETS)?.contents;
  const attributes = signer.find(({ tag }) => tag === DER.FIRST_OPTIONAL);
  if (!signature || publicKey.asymmetricKeyType !== 'rsa') return false;
  if (!attributes) return verify('sha256', content, publicKey, signature);
  const digest = createHash('sha256').update(content).digest();
  if (!holdsDigest(attributes, digest)) return false;
  // They are signed with the tag of a SET, in place of the one that they have in the SignerInfo.
  const asSigned = Buffer.concat([Buffer.of(DER.SET), attributes.encoded.subarray(1)]);
  return verify('sha256', asSigned, publicKey, signature);
}

function holdsDigest(attributes: DerElement, digest: Uint8Array): boolean {
  return childrenOf(attributes).some((attribute) => {
    const [oid, values] = childrenOf(attribute);
    if (!oid || toHex(oid.contents) !== MESSAGE_DIGEST_OID) return false;
    return childrenOf(values).some(({ contents }) => sameBytes(contents, digest));
  });
}

/** The X.509 certificates in a series of signature lists. It stops at the first list that is damaged. */
function certificatesIn(database: Uint8Array): Uint8Array[] {
  const certificates: Uint8Array[] = [];
  let unread = database;
  while (unread.length >= LIST_SIZE) {
    const { signatureType, listSize, headerSize, signatureSize } = readRecord(LIST, unread);
    if (listSize < LIST_SIZE || listSize > unread.length || signatureSize <= OWNER_SIZE) break;
    if (formatGuid(signatureType) === X509_GUID) {
      for (let at = LIST_SIZE + headerSize; at + signatureSize <= listSize; at += signatureSize) {
        certificates.push(unread.subarray(at + OWNER_SIZE, at + signatureSize));
      }
    }
    unread = unread.subarray(listSize);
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
