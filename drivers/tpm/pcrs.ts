import { sha256 } from '../../lib/digest.ts';
import { newRecord, u8, u16be, u24le } from '../../lib/record.ts';
import { join, list, sized, TpmError, u32 } from './marshal.ts';
import { CC, inHandle, inParameter, PCR_COUNT, PCR_SELECT_SIZE, RC, SHA256 } from './protocol.ts';
import type { Handler, Volatile } from './state.ts';

const MAX_DIGESTS = 8;
const RESETTABLE = [16, 23];

/** These belong to a dynamic root of trust. Firmware runs at locality 0, which cannot extend them. */
const isDynamic = (index: number): boolean => index >= 17 && index <= 22;

function pcrValue({ pcrs }: Volatile, index: number): Uint8Array {
  return pcrs.get(index) ?? Buffer.alloc(SHA256.size, isDynamic(index) ? 0xff : 0);
}

/** A TPMS_PCR_SELECTION, with a bit for each of 24 PCRs. */
const SELECTION = { hash: u16be(0), sizeofSelect: u8(2), pcrSelect: u24le(3) };
const SELECTION_SIZE = 6;

export function selection(hash: number, indexes: readonly number[]): Buffer {
  const pcrSelect = indexes.reduce((bits, index) => bits | (1 << index), 0);
  return newRecord(SELECTION, SELECTION_SIZE, { hash, sizeofSelect: PCR_SELECT_SIZE, pcrSelect });
}

export const ALL_PCRS: readonly number[] = Array.from({ length: PCR_COUNT }, (_, index) => index);

function requireSha256(algorithm: number): void {
  if (algorithm !== SHA256.id) throw new TpmError(RC.HASH + inParameter(1));
}

function requirePcr([index = PCR_COUNT]: readonly number[]): number {
  if (index >= PCR_COUNT) throw new TpmError(RC.VALUE + inHandle(1));
  return index;
}

export const PCR_HANDLERS: Readonly<Record<number, Handler>> = {
  [CC.PCR_Extend]: {
    handles: 1,
    authorized: true,
    run({ volatile }, parameters, handles) {
      const index = requirePcr(handles);
      const digests = parameters.list(() => {
        requireSha256(parameters.u16());
        return parameters.bytes(SHA256.size);
      });
      parameters.end();
      if (isDynamic(index)) throw new TpmError(RC.LOCALITY);
      for (const digest of digests) {
        volatile.pcrs.set(index, sha256([pcrValue(volatile, index), digest]));
        volatile.pcrUpdates++;
      }
    },
  },

  [CC.PCR_Read]: {
    handles: 0,
    run({ volatile }, parameters) {
      let room = MAX_DIGESTS;
      const selected = parameters.list(() => {
        requireSha256(parameters.u16());
        if (parameters.u8() !== PCR_SELECT_SIZE) throw new TpmError(RC.VALUE + inParameter(1));
        const bitmap = parameters.bytes(PCR_SELECT_SIZE);
        const wanted = ALL_PCRS.filter((index) => bitmap.readUInt8(index >> 3) & (1 << (index & 7)));
        const granted = wanted.slice(0, room);
        room -= granted.length;
        return granted;
      });
      parameters.end();
      return join(
        u32(volatile.pcrUpdates),
        list(selected.map((indexes) => selection(SHA256.id, indexes))),
        list(selected.flat().map((index) => sized(pcrValue(volatile, index)))),
      );
    },
  },

  [CC.PCR_Reset]: {
    handles: 1,
    authorized: true,
    run({ volatile }, parameters, handles) {
      const index = requirePcr(handles);
      parameters.end();
      if (!RESETTABLE.includes(index)) throw new TpmError(RC.LOCALITY);
      volatile.pcrs.delete(index);
      volatile.pcrUpdates++;
    },
  },
};
