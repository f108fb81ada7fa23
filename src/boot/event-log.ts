// The TPM's event log, in the crypto-agile format of the TCG PC Client Platform Firmware Profile.
import { SHA256 } from '../../drivers/tpm/protocol.ts';
import { type ByteString, toBytes } from '../../lib/bytes.ts';
import { newRecord, raw, text, u8, u16le, u32le } from '../../lib/record.ts';

export const EVENT = {
  NO_ACTION: 3,
  SEPARATOR: 4,
  CRTM_VERSION: 8,
  CONFIG_FLAGS: 0xa,
  TABLE_OF_DEVICES: 0xb,
  COMPACT_HASH: 0xc,
} as const;

export interface Measurement {
  readonly pcr: number;
  readonly type: number;
  readonly digest: Uint8Array;
  /** What the log says of it. */
  readonly event: ByteString;
}

/** TCG_PCClientPCREvent up to its event. Only the log's first entry has this older form. */
const FIRST_ENTRY = { pcrIndex: u32le(0), eventType: u32le(4), digest: raw(8, 20), eventSize: u32le(28) };
const FIRST_ENTRY_SIZE = 32;

/** TCG_EfiSpecIdEvent with one algorithm and no vendor's data. */
const SPEC_ID = {
  signature: text(0, 16),
  platformClass: u32le(16),
  specVersionMinor: u8(20),
  specVersionMajor: u8(21),
  specErrata: u8(22),
  uintnSize: u8(23),
  numberOfAlgorithms: u32le(24),
  algorithmId: u16le(28),
  digestSize: u16le(30),
  vendorInfoSize: u8(32),
};
const SPEC_ID_SIZE = 33;
const UINTN_OF_64_BITS = 2;

/** TCG_PCR_EVENT2 with one SHA-256 digest, up to its event. */
const ENTRY = {
  pcrIndex: u32le(0),
  eventType: u32le(4),
  digestCount: u32le(8),
  algorithmId: u16le(12),
  digest: raw(14, 32),
  eventSize: u32le(46),
};
const ENTRY_SIZE = 50;

export function encodeEventLog(measurements: readonly Measurement[]): Buffer {
  const first = newRecord(FIRST_ENTRY, FIRST_ENTRY_SIZE, { eventType: EVENT.NO_ACTION, eventSize: SPEC_ID_SIZE });
  const specId = newRecord(SPEC_ID, SPEC_ID_SIZE, {
    signature: 'Spec ID Event03',
    specVersionMajor: 2,
    specErrata: 2,
    uintnSize: UINTN_OF_64_BITS,
    numberOfAlgorithms: 1,
    algorithmId: SHA256.id,
    digestSize: SHA256.size,
  });
  return Buffer.concat([first, specId, ...measurements.map(encodeEntry)]);
}

function encodeEntry({ pcr, type, digest, event }: Measurement): Buffer {
  const entry = newRecord(ENTRY, ENTRY_SIZE, {
    pcrIndex: pcr,
    eventType: type,
    digestCount: 1,
    algorithmId: SHA256.id,
    digest,
    eventSize: event.length,
  });
  return Buffer.concat([entry, toBytes(event)]);
}
