import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { defineCommand } from '../../shell/command.ts';
import { completeVariable } from '../../shell/completion.ts';
import { after, type Status } from '../../shell/eventually.ts';
import type { Firmware } from '../../shell/firmware.ts';

export const run = defineCommand({
  name: 'run',
  summary: "take each variable's value for a script, and run it",
  usage: '<variable>...',
  details: 'Stops at the first variable that fails. Local variables cannot be run.',
  minArgs: 1,
  repeatable: true,
  complete: completeVariable,
  run: (firmware, names) => runFrom(firmware, names, 0),
});

function runFrom(firmware: Firmware, names: readonly ByteString[], index: number): Status {
  const name = names[index] ?? '';
  const script = firmware.env.get(name);
  if (script === undefined) throw new BoardError(`## Error: "${name}" not defined`, 'ENOENT');
  const running = firmware.shell.runString(script, name);
  if (index + 1 === names.length) return running;
  return after(running, (status) => (status === 0 ? runFrom(firmware, names, index + 1) : status));
}
