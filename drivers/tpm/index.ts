// A TPM 2.0 with one bank of PCRs, NV indexes and password sessions, by the TCG's TPM 2.0 Library Specification.
// The firmware's driver (tpm.ts) and the chip meet only in command and response buffers. Start at chip.ts, which checks
// and dispatches a command; pcrs.ts, nv.ts and capabilities.ts have the handlers, and state.ts what the chip keeps.
// protocol.ts has the specification's numbers, and marshal.ts its encoding.
import { defineSlot } from '../../lib/slots.ts';
import type { Store } from '../../state/store.ts';
import type { Device, Driver } from '../model/driver.ts';
import { restoreStore, saveStore } from '../model/saved-store.ts';
import { tpmChip } from './chip.ts';
import type { TpmPort } from './protocol.ts';
import { NV_SIZE, powerOnState } from './state.ts';
import { TPM, Tpm } from './tpm.ts';

const VOLATILE = defineSlot(powerOnState);
const LINK = defineSlot(() => ({ open: false }));

const nvOf = (device: Device): Store => device.store('nv', NV_SIZE);

export function tpmPortOf(device: Device): TpmPort {
  return tpmChip({ volatile: device.slots.get(VOLATILE), nv: nvOf(device), random: device.hardware.random });
}

export const tpmDriver: Driver<Tpm> = {
  name: 'sandbox_tpm2',
  class: TPM,
  compatible: ['sandbox,tpm2'],
  probe: (device) => new Tpm(tpmPortOf(device), device.slots.get(LINK)),
  state: {
    read: (device, saved) => restoreStore(saved, 'nv', nvOf(device)),
    write: (device, saved) => saveStore(saved, 'nv', nvOf(device)),
  },
};
