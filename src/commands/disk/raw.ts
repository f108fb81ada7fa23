import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import { LOADED } from '../../../drivers/loaded.ts';
import { BoardError } from '../../../lib/errors.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import type { Machine } from '../../console/machine.ts';
import { type Command, defineCommand } from '../../shell/command.ts';
import type { BlockSpan } from '../../storage/block/block-volume.ts';
import { BLOCK_INTERFACES, interfaceOf } from '../../storage/block/interfaces.ts';
import { resolvePartition } from '../../storage/partitions/specification.ts';

export type Transfer = (machine: Machine, device: BlockDevice, address: number, blocks: BlockSpan) => void;

export const readIntoRam: Transfer = ({ ram, events }, device, address, { start: block, blockCount: count }) => {
  const length = count * device.blockSize;
  device.checkRange(block, count);
  device.read(block, ram.writable(address, length));
  events.emit(LOADED, { address, length, source: { kind: 'blocks', device: device.name, block, count } });
};

/** As in U-Boot no flush follows, so a disk's cache may let a later write land first. */
export const writeFromRam: Transfer = ({ ram }, device, address, { start, blockCount }) => {
  device.write(start, ram.view(address, blockCount * device.blockSize));
};

function rawCommand(name: string, summary: string, transfer: Transfer): Command {
  return defineCommand({
    name,
    summary,
    usage: '<interface> <dev[:part|#name]> <address> <block> <count>',
    details:
      'Numbers are hexadecimal, and blocks count from the start of the partition. Partition 0 is the whole disk.',
    minArgs: 5,
    maxArgs: 5,
    run(firmware, [iface = '', devPart, ...numbers]) {
      const { device, partition } = resolvePartition(firmware, iface, devPart);
      const [address = 0, block = 0, count = 0] = numbers.map(parseHex);
      if (block + count <= partition.blockCount) {
        transfer(firmware, device, address, { start: partition.start + block, blockCount: count });
        return;
      }
      if (partition.number !== 0) throw new BoardError(`${name} out of range`, 'ERANGE');
      const overrun = interfaceOf(device).access.describeOverrun?.(device, block + count);
      if (overrun) firmware.console.println(overrun);
      throw new BoardError(`${name} error`, 'EIO');
    },
  });
}

export const read = rawCommand('read', 'read blocks of a partition into memory', readIntoRam);
export const write = rawCommand('write', 'write memory to blocks of a partition', writeFromRam);

export const lsblk = defineCommand({
  name: 'lsblk',
  summary: 'list the block devices by driver',
  maxArgs: 0,
  run(firmware) {
    firmware.console.println(`Block Driver          Devices\n${'-'.repeat(29)}`);
    const byDriver = BLOCK_INTERFACES.toSorted((a, b) => (a.blockDriver < b.blockDriver ? -1 : 1));
    for (const { name, blockDriver, access } of byDriver) {
      const devices = access.drives(firmware).map(({ number }) => `${name} ${number}`);
      firmware.console.println(`${blockDriver.padEnd(20)}: ${devices.join(', ') || '<none>'}`);
    }
  },
});
