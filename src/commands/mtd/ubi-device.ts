import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { type Call, type Command, type Outcome, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { attachedUbi } from '../../storage/ubi/attached.ts';
import type { Ubi } from '../../storage/ubi/device.ts';

interface UbiCommand extends Omit<Command, 'run'> {
  run(firmware: Firmware, ubi: Ubi, args: readonly ByteString[], call: Call): Outcome;
}

export function seeUsage({ console }: Firmware): Outcome {
  console.println('Please see usage');
  return USAGE;
}

/** A subcommand that needs an attached device, and says so before it counts its arguments. */
export function onDevice({ minArgs = 0, maxArgs = minArgs, run, ...command }: UbiCommand): Command {
  return {
    ...command,
    complete(firmware) {
      const ubi = attempt(() => attachedUbi(firmware));
      return ubi instanceof BoardError ? [] : ubi.volumes.map(({ record }) => record.name);
    },
    run(firmware, args, call) {
      const ubi = attachedUbi(firmware);
      const count = call.flags.given.length + args.length;
      if (count < minArgs || count > maxArgs) return seeUsage(firmware);
      return run(firmware, ubi, args, call);
    },
  };
}
