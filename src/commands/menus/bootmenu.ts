import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { parseSigned } from '../../../lib/parse-number.ts';
import { BootMenu } from '../../expo/boot-menu.ts';
import { defineCommand } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { wordAt } from '../../shell/flags.ts';

const DEFAULT_DELAY = 2;
const MAX_ENTRIES = 98;

interface Entry {
  readonly title: ByteString;
  readonly commands: ByteString;
}

function parseEntry(text: ByteString): Entry | undefined {
  const split = text.indexOf('=');
  return split < 0 ? undefined : { title: text.slice(0, split), commands: text.slice(split + 1) };
}

/** The entries up to the first one that is missing or malformed. */
function readEntries({ env, console }: Firmware): Entry[] {
  const entries: Entry[] = [];
  while (entries.length < MAX_ENTRIES) {
    const text = env.get(`bootmenu_${entries.length}`);
    if (text === undefined) break;
    const entry = parseEntry(text);
    if (!entry) {
      console.println(`Invalid bootmenu entry: ${text}`);
      break;
    }
    entries.push(entry);
  }
  return entries;
}

/** Without a delay there is no menu, and `bootmenu_default` does not count. */
function firstEntry({ env, console }: Firmware): Entry | undefined {
  const text = env.get('bootmenu_0');
  const entry = parseEntry(text ?? '');
  if (!entry) console.println(`bootmenu option 0 ${text === undefined ? 'was not found' : 'is invalid'}`);
  return entry;
}

async function askForEntry(firmware: Firmware, delay: number): Promise<Entry | undefined> {
  const { env, console } = firmware;
  const entries = readEntries(firmware);
  const wanted = parseSigned(env.get('bootmenu_default') ?? '0');
  const inside = wanted >= 0 && wanted <= entries.length;
  if (!inside) console.println(`active menuitem (${wanted}) is outside menu (0..${entries.length})`);
  const titles = entries.map(({ title }) => title);
  const menu = new BootMenu(console, titles, inside ? wanted : 0);
  return entries[await menu.choose(delay)];
}

export const bootmenu = defineCommand({
  name: 'bootmenu',
  summary: 'choose from the entries in the bootmenu_<n> variables, and run one',
  usage: '[delay]',
  details: [
    'Each of bootmenu_0, bootmenu_1, ... holds <title>=<commands>.',
    'After <delay> seconds (else bootmenu_delay, else 2) entry bootmenu_default runs.',
    'A delay of 0 runs bootmenu_0 at once; a negative one waits for a key.',
  ].join('\n'),
  flags: wordAt(0, { '-e': 'fails, since this board has no UEFI boot options to add' }),
  maxArgs: 1,
  repeatable: true,
  async run(firmware, [argument], { flags }) {
    if (flags.has('-e')) throw new BoardError('This board has no UEFI boot options', 'EOPNOTSUPP');
    const text = argument ?? firmware.env.get('bootmenu_delay');
    const delay = text === undefined ? DEFAULT_DELAY : parseSigned(text);
    const entry = delay === 0 ? firstEntry(firmware) : await askForEntry(firmware, delay);
    // As on a board, the entry's status is lost.
    if (entry) await firmware.shell.runString(entry.commands, 'bootmenu');
  },
});
