import { RTC, type Rtc } from '../../../drivers/rtc/rtc.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { readFromCmos, registersOf, writeToCmos } from '../../expo/cmos.ts';
import { Editor } from '../../expo/editor.ts';
import { type Cedit, currentCedit } from '../../expo/loaded.ts';
import { HOST_LANGUAGE, runEditor } from '../../expo/session.ts';
import { type Reporter, readFromEnv, writeToEnv } from '../../expo/storage.ts';
import { type Command, defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type Flags, wordAt } from '../../shell/flags.ts';
import { load, readFdt, writeFdt } from './cedit-files.ts';
import { explained, takeValues } from './outcomes.ts';

const run = defineCommand({
  name: 'run',
  summary: 'show the menu; F10 keeps the changes and succeeds, Esc drops them and fails',
  maxArgs: 0,
  async run(firmware) {
    const cedit = currentCedit(firmware);
    const language = firmware.env.get('lang') ?? firmware.outside.get(HOST_LANGUAGE);
    const editor = new Editor(cedit.expo, cedit.values, language);
    await runEditor(firmware, editor);
    if (editor.outcome !== 'save') return 1;
    takeValues(firmware, editor.values);
    return 0;
  },
});

const LIST_FLAG = wordAt(0, { '-v': 'list them' });

function reporter({ console }: Firmware, flags: Flags): Reporter {
  return (name, value) => {
    if (flags.has('-v')) console.println(`${name}=${value}`);
  };
}

const readEnv = defineCommand({
  name: 'read_env',
  summary: 'take the settings from the variables c.<name>',
  usage: '[-v]',
  flags: LIST_FLAG,
  maxArgs: 1,
  run(firmware, _, { flags }) {
    const cedit = currentCedit(firmware);
    const read = () => readFromEnv(cedit, firmware.env, reporter(firmware, flags));
    takeValues(firmware, explained(firmware, 'Failed to read settings from environment', read));
  },
});

const writeEnv = defineCommand({
  name: 'write_env',
  summary: "set c.<name> to each menu's item ID or textline's text, and c.<name>-str to the label",
  usage: '[-v]',
  flags: LIST_FLAG,
  maxArgs: 1,
  run(firmware, _, { flags }) {
    const cedit = currentCedit(firmware);
    const write = () => writeToEnv(cedit, firmware.env, reporter(firmware, flags));
    explained(firmware, 'Failed to write settings to environment', write);
  },
});

function findRtc({ devices }: Firmware, name: ByteString | undefined): Rtc {
  const device = devices.list(RTC).find((device) => name === undefined || device.name === name);
  if (!device) throw new BoardError(`the board has no RTC${name ? ` named ${name}` : ''}`, 'ENODEV');
  return device.use();
}

function cmosCommand(verb: 'Read' | 'Write', summary: string, transfer: (cedit: Cedit, rtc: Rtc) => void): Command {
  const headline = verb === 'Read' ? 'Failed to read settings from CMOS' : 'Failed to write settings to CMOS';
  return defineCommand({
    name: `${verb.toLowerCase()}_cmos`,
    summary,
    usage: '[-v] [rtc]',
    flags: wordAt(0, { '-v': 'show which registers' }),
    run(firmware, [name, extra], { flags }) {
      if (extra !== undefined) return USAGE;
      const cedit = currentCedit(firmware);
      const rtc = explained(firmware, 'Failed to get RTC device', () => findRtc(firmware, name));
      explained(firmware, headline, () => transfer(cedit, rtc), { bare: verb === 'Write' });
      const registers = registersOf(cedit.expo).map((register) => hex(register));
      const range = registers.length ? ` from offset ${registers[0]} to ${registers.at(-1)}` : '';
      if (flags.has('-v')) firmware.console.println(`${verb} ${registers.length} bytes${range}`);
      return 0;
    },
  });
}

export const cedit = defineCommand({
  name: 'cedit',
  summary: 'show a setup menu, and load and store its settings',
  details: '[rtc] is a name such as rtc@43; without it the first RTC is used.',
  subcommands: [
    load,
    run,
    readFdt,
    writeFdt,
    readEnv,
    writeEnv,
    cmosCommand('Read', "take the menus' values from CMOS RAM", (cedit, rtc) => {
      cedit.values = readFromCmos(cedit, rtc);
    }),
    cmosCommand('Write', "put the menus' values into their bits of CMOS RAM", writeToCmos),
  ],
});
