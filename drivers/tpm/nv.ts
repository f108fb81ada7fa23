import { sha256 } from '../../lib/digest.ts';
import { join, Reader, sized, TpmError, u16 } from './marshal.ts';
import { CC, HANDLE, inHandle, inParameter, NV_PUBLIC, NV_PUBLIC_SIZE, RC, SHA256 } from './protocol.ts';
import {
  type Chip,
  COUNTER_SIZE,
  type Handler,
  type Lasting,
  loadLasting,
  type NvIndex,
  publicArea,
  saveLasting,
} from './state.ts';

export const MAX_INDEX_SIZE = 2048;
export const MAX_TRANSFER = 1024;

/** TPMA_NV. The bits that allow a read are those that allow a write, 16 places up. */
export const NV = {
  PPWRITE: 1 << 0,
  OWNERWRITE: 1 << 1,
  AUTHWRITE: 1 << 2,
  TYPE: 0xf << 4,
  ORDINARY: 0 << 4,
  COUNTER: 1 << 4,
  WRITELOCKED: 1 << 11,
  WRITEALL: 1 << 12,
  WRITEDEFINE: 1 << 13,
  WRITE_STCLEAR: 1 << 14,
  READLOCKED: 1 << 28,
  WRITTEN: 1 << 29,
  PLATFORMCREATE: 1 << 30,
} as const;

const ANY_WRITER = NV.PPWRITE | NV.OWNERWRITE | NV.AUTHWRITE;
const READ_SHIFT = 16;

export const isNvHandle = (handle: number): boolean => handle >>> 24 === 1;

export function requireIndex({ indexes }: Lasting, handle: number | undefined, position: number): NvIndex {
  const index = indexes.find((index) => index.handle === handle);
  if (!index) throw new TpmError(RC.HANDLE + inHandle(position));
  return index;
}

function requireProvisioner(handle: number | undefined): void {
  if (handle !== HANDLE.OWNER && handle !== HANDLE.PLATFORM) throw new TpmError(RC.VALUE + inHandle(1));
}

function requireAccess(index: NvIndex, authorizer: number | undefined, shift: number): void {
  const bits = { [HANDLE.PLATFORM]: NV.PPWRITE, [HANDLE.OWNER]: NV.OWNERWRITE, [index.handle]: NV.AUTHWRITE };
  if (index.attributes & ((bits[authorizer ?? 0] ?? 0) << shift)) return;
  throw new TpmError(authorizer === index.handle ? RC.AUTH_UNAVAILABLE : RC.NV_AUTHORIZATION);
}

const isLocked = ({ volatile }: Chip, index: NvIndex): boolean =>
  Boolean(index.attributes & NV.WRITELOCKED) || volatile.locked.has(index.handle);

/** A command that needs the right to write the index that is its second handle. */
function writer(change: (index: NvIndex, parameters: Reader, lasting: Lasting, chip: Chip) => void): Handler {
  return {
    handles: 2,
    authorized: true,
    run(chip, parameters, [authorizer, handle]) {
      const lasting = loadLasting(chip.nv);
      const index = requireIndex(lasting, handle, 2);
      requireAccess(index, authorizer, 0);
      change(index, parameters, lasting, chip);
      saveLasting(chip.nv, lasting);
    },
  };
}

function beginWrite(chip: Chip, index: NvIndex, type: number): void {
  if (isLocked(chip, index)) throw new TpmError(RC.NV_LOCKED);
  if ((index.attributes & NV.TYPE) !== type) throw new TpmError(RC.ATTRIBUTES + inHandle(2));
  index.attributes |= NV.WRITTEN;
}

function readDefinition(parameters: Reader, byPlatform: boolean): NvIndex {
  const password = parameters.sized(SHA256.size);
  const area = new Reader(parameters.sized());
  const { handle, nameAlgorithm, attributes } = area.record(NV_PUBLIC, NV_PUBLIC_SIZE);
  const policy = area.sized(SHA256.size);
  const size = area.u16();
  area.end();
  parameters.end();
  const type = attributes & NV.TYPE;
  const refuse = (code: number): TpmError => new TpmError(code + inParameter(2));
  if (!isNvHandle(handle)) throw refuse(RC.VALUE);
  if (nameAlgorithm !== SHA256.id) throw refuse(RC.HASH);
  if (size > MAX_INDEX_SIZE || (type === NV.COUNTER && size !== COUNTER_SIZE)) throw refuse(RC.SIZE);
  const usable = attributes & ANY_WRITER && attributes & (ANY_WRITER << READ_SHIFT) && type <= NV.COUNTER;
  if (!usable || attributes & (NV.WRITELOCKED | NV.READLOCKED | NV.WRITTEN)) throw refuse(RC.ATTRIBUTES);
  if (Boolean(attributes & NV.PLATFORMCREATE) !== byPlatform) throw new TpmError(RC.ATTRIBUTES + inHandle(1));
  return { handle, nameAlgorithm, attributes, policy, password, data: Buffer.alloc(size, 0xff) };
}

export const NV_HANDLERS: Readonly<Record<number, Handler>> = {
  [CC.NV_DefineSpace]: {
    handles: 1,
    authorized: true,
    run({ nv }, parameters, [authorizer]) {
      requireProvisioner(authorizer);
      const index = readDefinition(parameters, authorizer === HANDLE.PLATFORM);
      const lasting = loadLasting(nv);
      if (lasting.indexes.some(({ handle }) => handle === index.handle)) throw new TpmError(RC.NV_DEFINED);
      lasting.indexes.push(index);
      saveLasting(nv, lasting);
    },
  },

  [CC.NV_UndefineSpace]: {
    handles: 2,
    authorized: true,
    run({ nv, volatile }, parameters, [authorizer, handle]) {
      requireProvisioner(authorizer);
      parameters.end();
      const lasting = loadLasting(nv);
      const index = requireIndex(lasting, handle, 2);
      if (authorizer === HANDLE.OWNER && index.attributes & NV.PLATFORMCREATE) throw new TpmError(RC.NV_AUTHORIZATION);
      saveLasting(nv, { ...lasting, indexes: lasting.indexes.filter((other) => other !== index) });
      volatile.locked.delete(index.handle);
    },
  },

  [CC.NV_Write]: writer((index, parameters, _, chip) => {
    const data = parameters.sized(MAX_TRANSFER);
    const offset = parameters.u16();
    parameters.end();
    beginWrite(chip, index, NV.ORDINARY);
    const partial = index.attributes & NV.WRITEALL && data.length < index.data.length;
    if (partial || offset + data.length > index.data.length) throw new TpmError(RC.NV_RANGE);
    index.data.set(data, offset);
  }),

  [CC.NV_Increment]: writer((index, parameters, { highestCount }, chip) => {
    parameters.end();
    const count = index.attributes & NV.WRITTEN ? index.data : highestCount;
    beginWrite(chip, index, NV.COUNTER);
    if (index.data.length !== COUNTER_SIZE) throw new TpmError(RC.FAILURE);
    index.data.writeBigUInt64BE(BigInt.asUintN(64, count.readBigUInt64BE() + 1n));
    if (index.data.compare(highestCount) > 0) highestCount.set(index.data);
  }),

  [CC.NV_WriteLock]: writer((index, parameters, _, { volatile }) => {
    parameters.end();
    const { attributes } = index;
    if (!(attributes & (NV.WRITEDEFINE | NV.WRITE_STCLEAR))) throw new TpmError(RC.ATTRIBUTES + inHandle(2));
    if (attributes & NV.WRITEDEFINE && attributes & NV.WRITTEN) index.attributes |= NV.WRITELOCKED;
    else volatile.locked.add(index.handle);
  }),

  [CC.NV_Read]: {
    handles: 2,
    authorized: true,
    run({ nv }, parameters, [authorizer, handle]) {
      const size = parameters.u16();
      const offset = parameters.u16();
      parameters.end();
      const index = requireIndex(loadLasting(nv), handle, 2);
      requireAccess(index, authorizer, READ_SHIFT);
      if (!(index.attributes & NV.WRITTEN)) throw new TpmError(RC.NV_UNINITIALIZED);
      if (size > MAX_TRANSFER) throw new TpmError(RC.VALUE + inParameter(1));
      if (offset + size > index.data.length) throw new TpmError(RC.NV_RANGE);
      return sized(index.data.subarray(offset, offset + size));
    },
  },

  [CC.NV_ReadPublic]: {
    handles: 1,
    run(chip, parameters, [handle]) {
      parameters.end();
      const index = requireIndex(loadLasting(chip.nv), handle, 1);
      const area = publicArea({
        ...index,
        attributes: (index.attributes | (isLocked(chip, index) ? NV.WRITELOCKED : 0)) >>> 0,
      });
      const name = join(u16(SHA256.id), sha256([area]));
      return join(sized(area), sized(name));
    },
  },
};
