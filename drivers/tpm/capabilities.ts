import { toBytes } from '../../lib/bytes.ts';
import { u32be } from '../../lib/record.ts';
import { join, list, TpmError, u8, u16, u32 } from './marshal.ts';
import { MAX_INDEX_SIZE, MAX_TRANSFER } from './nv.ts';
import { ALL_PCRS, selection } from './pcrs.ts';
import { HANDLE, inParameter, MAX_BUFFER, PCR_COUNT, PCR_SELECT_SIZE, RC, SHA256 } from './protocol.ts';
import { type Chip, type Handler, loadLasting } from './state.ts';

const CAPABILITY = { ALGORITHMS: 0, HANDLES: 1, PCRS: 5, PROPERTIES: 6 } as const;
/** `property` is the first that is wanted. */
const REQUEST = { capability: u32be(0), property: u32be(4), propertyCount: u32be(8) };
const REQUEST_SIZE = 12;
const IS_A_HASH = 1 << 2;
const ALL_HIERARCHIES_ENABLED = 0xf;

const letters = (text: string): number => toBytes(text.padEnd(4, '\0')).readUInt32BE();

/** The TPM_PT values that the chip has, in ascending order. */
function properties({ nv }: Chip): [number, number][] {
  const { passwords, indexes } = loadLasting(nv);
  const passwordsSet = [HANDLE.OWNER, HANDLE.ENDORSEMENT, HANDLE.LOCKOUT].reduce(
    (bits, handle, bit) => bits | (passwords.get(handle)?.length ? 1 << bit : 0),
    0,
  );
  const table = {
    FAMILY_INDICATOR: [0x100, letters('2.0')],
    LEVEL: [0x101, 0],
    REVISION: [0x102, 138],
    MANUFACTURER: [0x105, letters('SAND')],
    PCR_COUNT: [0x112, PCR_COUNT],
    PCR_SELECT_MIN: [0x113, PCR_SELECT_SIZE],
    NV_INDEX_MAX: [0x117, MAX_INDEX_SIZE],
    MAX_COMMAND_SIZE: [0x11e, MAX_BUFFER],
    MAX_RESPONSE_SIZE: [0x11f, MAX_BUFFER],
    MAX_DIGEST: [0x120, SHA256.size],
    NV_BUFFER_MAX: [0x12c, MAX_TRANSFER],
    PERMANENT: [0x200, passwordsSet],
    STARTUP_CLEAR: [0x201, ALL_HIERARCHIES_ENABLED],
    HR_NV_INDEX: [0x202, indexes.length],
    // Wrong passwords are not counted.
    LOCKOUT_COUNTER: [0x20e, 0],
    MAX_AUTH_FAIL: [0x20f, 0],
    LOCKOUT_INTERVAL: [0x210, 0],
    LOCKOUT_RECOVERY: [0x211, 0],
  } satisfies Record<string, [number, number]>;
  return Object.values(table);
}

function itemsFrom(chip: Chip, capability: number, first: number): Uint8Array[] {
  switch (capability) {
    case CAPABILITY.ALGORITHMS:
      return first <= SHA256.id ? [join(u16(SHA256.id), u32(IS_A_HASH))] : [];
    case CAPABILITY.HANDLES:
      return loadLasting(chip.nv)
        .indexes.map(({ handle }) => handle)
        .filter((handle) => handle >= first && handle >>> 24 === first >>> 24)
        .sort((a, b) => a - b)
        .map(u32);
    case CAPABILITY.PCRS:
      return [selection(SHA256.id, ALL_PCRS)];
    case CAPABILITY.PROPERTIES:
      // One call stays within the fixed properties, or within the variable ones.
      return properties(chip)
        .filter(([tag]) => tag >= first && tag >> 8 === Math.max(first >>> 8, 1))
        .map(([tag, value]) => join(u32(tag), u32(value)));
    default:
      throw new TpmError(RC.VALUE + inParameter(1));
  }
}

export const getCapability: Handler = {
  handles: 0,
  run(chip, parameters) {
    const { capability, property, propertyCount } = parameters.record(REQUEST, REQUEST_SIZE);
    parameters.end();
    const items = itemsFrom(chip, capability, property);
    const moreData = items.length > propertyCount ? 1 : 0;
    return join(u8(moreData), u32(capability), list(items.slice(0, propertyCount)));
  },
};
