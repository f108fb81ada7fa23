import { SOUND, type Sound } from '../../../drivers/sound/sound.ts';
import { BoardError, ERRNO } from '../../../lib/errors.ts';
import { parseDecimal } from '../../../lib/parse-number.ts';
import { defineCommand } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';

const DEFAULT_NOTE = { milliseconds: 1000, hertz: 400 };

function requireCard({ devices }: Firmware, failure: string): Sound {
  const [device] = devices.list(SOUND);
  if (!device) throw new BoardError(failure, 'ENODEV');
  return device.use();
}

export const sound = defineCommand({
  name: 'sound',
  summary: 'beep',
  repeatable: true,
  subcommands: [
    {
      name: 'init',
      summary: 'set the codec up',
      run: (firmware) => requireCard(firmware, `Initialise Audio driver failed (ret=${-ERRNO.ENODEV})`).setUp(),
    },
    {
      name: 'play',
      summary: 'play square waves, one after another',
      usage: '[<milliseconds> [<hertz>]]...',
      details: `Both are decimal. The defaults are ${DEFAULT_NOTE.milliseconds} and ${DEFAULT_NOTE.hertz}; 0 Hz is a rest.`,
      async run(firmware, args) {
        const { console } = firmware;
        const card = requireCard(firmware, `Sound device failed to play (err=${-ERRNO.ENODEV})`);
        const numbers = args.map(parseDecimal);
        do {
          const [milliseconds = DEFAULT_NOTE.milliseconds, hertz = DEFAULT_NOTE.hertz] = numbers.splice(0, 2);
          for (const _ of card.beep(milliseconds, hertz)) {
            await console.breathe();
            if (console.interrupted) return 1;
          }
        } while (numbers.length > 0);
        return 0;
      },
    },
  ],
});
