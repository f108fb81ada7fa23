// Numbers and structures from part 2 of the TPM 2.0 library specification.
import { u16be, u32be } from '../../lib/record.ts';

export const TAG = { NO_SESSIONS: 0x8001, SESSIONS: 0x8002 } as const;
/** `size` includes the header. `code` is a command's code or a response's. */
export const HEADER = { tag: u16be(0), size: u32be(2), code: u32be(6) };
export const HEADER_SIZE = 10;
/** The fixed start of a TPMS_NV_PUBLIC. The policy and the size of the data follow. */
export const NV_PUBLIC = { handle: u32be(0), nameAlgorithm: u16be(4), attributes: u32be(6) };
export const NV_PUBLIC_SIZE = 10;
export const MAX_BUFFER = 4096;

export const CC = {
  NV_UndefineSpace: 0x122,
  Clear: 0x126,
  HierarchyChangeAuth: 0x129,
  NV_DefineSpace: 0x12a,
  NV_Increment: 0x134,
  NV_Write: 0x137,
  NV_WriteLock: 0x138,
  PCR_Reset: 0x13d,
  SelfTest: 0x143,
  Startup: 0x144,
  Shutdown: 0x145,
  NV_Read: 0x14e,
  NV_ReadPublic: 0x169,
  GetCapability: 0x17a,
  GetRandom: 0x17b,
  PCR_Read: 0x17e,
  PCR_Extend: 0x182,
} as const;

export const RC = {
  SUCCESS: 0,
  BAD_TAG: 0x1e,
  ATTRIBUTES: 0x82,
  HASH: 0x83,
  VALUE: 0x84,
  HANDLE: 0x8b,
  SIZE: 0x95,
  INSUFFICIENT: 0x9a,
  BAD_AUTH: 0xa2,
  INITIALIZE: 0x100,
  FAILURE: 0x101,
  AUTH_MISSING: 0x125,
  AUTH_UNAVAILABLE: 0x12f,
  COMMAND_SIZE: 0x142,
  COMMAND_CODE: 0x143,
  NV_RANGE: 0x146,
  NV_LOCKED: 0x148,
  NV_AUTHORIZATION: 0x149,
  NV_UNINITIALIZED: 0x14a,
  NV_SPACE: 0x14b,
  NV_DEFINED: 0x14c,
  LOCALITY: 0x907,
  REFERENCE_S0: 0x918,
} as const;

/** Added to a code from 0x80 to 0xbf, to say which handle, parameter or session it is about. */
export const inHandle = (number: number): number => number << 8;
export const inParameter = (number: number): number => 0x40 | (number << 8);
export const IN_SESSION = 0x900;

export const HANDLE = {
  OWNER: 0x40000001,
  PASSWORD: 0x40000009,
  LOCKOUT: 0x4000000a,
  ENDORSEMENT: 0x4000000b,
  PLATFORM: 0x4000000c,
} as const;

export const ALGORITHMS = {
  sha1: { id: 0x4, size: 20 },
  sha256: { id: 0xb, size: 32 },
  sha384: { id: 0xc, size: 48 },
  sha512: { id: 0xd, size: 64 },
} as const;

export type Algorithm = (typeof ALGORITHMS)[keyof typeof ALGORITHMS];

export const SHA256 = ALGORITHMS.sha256;
export const PCR_COUNT = 24;
export const PCR_SELECT_SIZE = PCR_COUNT / 8;

/** The pins of a TPM: a command buffer in, and its response out. */
export interface TpmPort {
  transfer(command: Uint8Array): Uint8Array;
}
