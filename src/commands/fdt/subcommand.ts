import { explained, fail } from '../../../dts/flat/error.ts';
import type { FlatProperty, FlatReader, NodeOffset } from '../../../dts/flat/reader.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { workingFdt } from '../../boot/working-fdt.ts';
import { type Command, type Outcome, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';

interface TreeSubcommand extends Omit<Command, 'run'> {
  /** `address` is that of the working tree. */
  run(firmware: Firmware, address: number, args: readonly ByteString[]): Outcome;
}

/** A subcommand that needs the working tree. It complains about that before it counts its arguments. */
export function onWorkingTree({ minArgs = 0, maxArgs, run, ...command }: TreeSubcommand): Command {
  return {
    ...command,
    run(firmware, args) {
      const address = requireWorkingFdt(firmware);
      if (args.length < minArgs || args.length > (maxArgs ?? args.length)) return USAGE;
      return run(firmware, address, args);
    },
  };
}

export function requireWorkingFdt(firmware: Firmware): number {
  const address = workingFdt(firmware);
  if (address !== undefined) return address;
  firmware.console.println('No FDT memory address configured. Please configure');
  firmware.console.println('the FDT address via "fdt addr <address>" command.');
  throw new BoardError('Aborting!');
}

export function findNode(fdt: FlatReader, path: ByteString): NodeOffset {
  return explained('libfdt fdt_path_offset() returned ', () => fdt.find(path));
}

export function findProperty(fdt: FlatReader, node: NodeOffset, name: ByteString): FlatProperty {
  return explained('libfdt fdt_getprop(): ', () => fdt.property(node, name) ?? fail('NOTFOUND'));
}
