import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import type { NorArray } from '../../../drivers/flash/nor-array.ts';
import type { Hardware } from '../../../drivers/model/driver.ts';
import { DtNode } from '../../../dts/node.ts';
import { BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import type { Store } from '../../../state/store.ts';
import { requireBit, requireBytes, requireWhole } from './checks.ts';
import { addFault, behindTheDevice, clearFaults, type Fault } from './faults.ts';
import type { AccessFault, Disk, FlashMedium, Medium } from './types.ts';

/** Like a command, a direct access leaves the host's files up to date and closed. */
export function synced<T>({ storage }: Hardware, work: () => T): T {
  try {
    return work();
  } finally {
    storage.sync();
  }
}

export function mediumOf(hardware: Hardware, store: Store): Medium {
  const { name } = store.spec;
  const size = synced(hardware, () => store.size);
  const check = (offset: number, length: number): void => {
    requireWhole({ offset, length });
    if (offset + length <= size) return;
    throw new BoardError(`0x${hex(offset)}+0x${hex(length)} is past the end of ${name} (0x${hex(size)})`, 'ERANGE');
  };
  const inject = (kind: Fault['kind'], fault: AccessFault = {}): void => {
    const { offset = 0, length = Math.max(0, size - offset), after = 0, times = Number.MAX_SAFE_INTEGER } = fault;
    check(offset, length);
    requireWhole({ after, times });
    addFault(hardware, { kind, store: name, start: offset, end: offset + length, after, times });
  };
  const read = (offset: number, length: number): Uint8Array => {
    check(offset, length);
    const bytes = new Uint8Array(length);
    synced(hardware, () => behindTheDevice(hardware, () => store.read(offset, bytes)));
    return bytes;
  };
  const write = (offset: number, data: Uint8Array): void => {
    check(offset, requireBytes(data).length);
    synced(hardware, () => store.write(offset, data, 'bookkeeping'));
  };
  return {
    name,
    size,
    read,
    write,
    flipBit(offset, bit) {
      requireBit(bit);
      const [byte = 0] = read(offset, 1);
      write(offset, Uint8Array.of(byte ^ (1 << bit)));
    },
    failReads: (fault) => inject('read', fault),
    failWrites: (fault) => inject('write', fault),
    wearOut: (fault) => inject('wear', fault),
    clearFaults: () => clearFaults(hardware, store),
  };
}

export function flashMediumOf(hardware: Hardware, array: NorArray): FlashMedium {
  return { ...mediumOf(hardware, array.contents), eraseSize: array.eraseSize, eraseCounts: () => array.wear.counts() };
}

export function diskOf(hardware: Hardware, device: BlockDevice): Disk {
  return {
    ...mediumOf(hardware, device.store),
    blockSize: device.blockSize,
    readBlocks(block, count) {
      requireWhole({ block, count });
      return synced(hardware, () => new Uint8Array(device.readBlocks(block, count)));
    },
    writeBlocks(block, data) {
      requireWhole({ block });
      synced(hardware, () => device.write(block, requireBytes(data)));
    },
    flush: () => synced(hardware, () => device.flush()),
  };
}

export function findStore(hardware: Hardware, name: string): Store {
  // Devices open their stores on first use, and saving their state uses them all.
  behindTheDevice(hardware, () => {
    for (const device of hardware.devices.all()) device.driver.state?.write(device, new DtNode());
  });
  const stores = hardware.storage.list().filter(({ spec }) => !spec.held);
  const exact = stores.find(({ spec }) => spec.name === name);
  const matches = exact ? [exact] : stores.filter(({ spec }) => spec.name.endsWith(name));
  if (matches[0] && matches.length === 1) return matches[0];
  const namesOf = (some: Store[]): string => some.map(({ spec }) => spec.name).join(', ');
  if (matches.length === 0) throw new BoardError(`no medium is called '${name}': ${namesOf(stores)}`, 'ENODEV');
  throw new BoardError(`more than one medium is called '${name}': ${namesOf(matches)}`, 'ENODEV');
}
