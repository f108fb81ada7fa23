import type { BlockDevice } from '../../../drivers/block/block-device.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import { type Command, defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import type { BlockSpan } from '../../storage/block/block-volume.ts';
import { findBlockDevice } from '../../storage/block/devices.ts';

/** A failure whose message U-Boot prints. Of any other it says only `error!`, and the message becomes a warning. */
export class SpokenFailure extends BoardError {}

export interface TableAction {
  readonly name: string;
  readonly summary: string;
  /** What follows the interface and the device. */
  readonly usage?: string;
  readonly details?: string;
  readonly minArgs?: number;
  /** Fails by throwing. */
  run(firmware: Firmware, device: BlockDevice, args: readonly ByteString[]): void;
}

/** A subcommand of `gpt` or `mbr`: each takes a device first, and ends in `success!` or `error!`. */
export function tableCommand(parent: 'gpt' | 'mbr', action: TableAction): Command {
  return defineCommand({
    ...action,
    usage: `<interface> <dev> ${action.usage ?? ''}`.trimEnd(),
    minArgs: 2 + (action.minArgs ?? 0),
    maxArgs: parent === 'gpt' ? 4 : 3,
    run(firmware, [iface = '', dev = '', ...args]) {
      const { console } = firmware;
      const number = parseStrict(dev, 10);
      if (number === undefined) {
        console.println(`'${dev}' is not a number`);
        return USAGE;
      }
      const device = findBlockDevice(firmware, iface, number);
      if (!device) throw new BoardError(`do_${parent}: ${iface} dev ${number} NOT available`, 'ENODEV');
      const failure = attempt(() => action.run(firmware, device, args));
      if (!(failure instanceof BoardError)) {
        console.println('success!');
        return 0;
      }
      if (failure instanceof SpokenFailure || failure.code === 'EROFS') console.println(failure.message);
      else warnOfTable(firmware, failure.message);
      console.println('error!');
      return 1;
    },
  });
}

export function warnOfTable({ events }: Firmware, message: string): void {
  events.emit(WARNING, { rule: 'partition-table', message, fix: 'Compare the layout with what part list shows.' });
}

/** U-Boot writes such partitions without a word. */
export function warnOfBadSpans(firmware: Firmware, device: BlockDevice, spans: readonly BlockSpan[]): void {
  let free = 0;
  for (const { start, blockCount } of [...spans].sort((a, b) => a.start - b.start)) {
    const warn = (fault: string): void => warnOfTable(firmware, `the partition at block ${start} ${fault}`);
    if (blockCount === 0) warn('is empty');
    else if (start < free) warn('overlaps another');
    else if (start + blockCount > device.blockCount) warn(`ends outside ${device.name}`);
    free = Math.max(free, start + blockCount);
  }
}
