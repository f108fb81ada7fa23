import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError, expectedFailure } from '../../../lib/errors.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import { askLine } from '../../console/line-editor.ts';
import { defineCommand, type Outcome, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { wordAt } from '../../shell/flags.ts';
import { eraseNandByBlock } from '../../storage/mtd/nand-erase.ts';
import { heedInterrupt } from './interrupt.ts';
import { announceRange, currentNand } from './nand-device.ts';

/** How many arguments each suffix takes. */
const FORMS: ReadonlyMap<string, number> = new Map(Object.entries({ '': 2, '.spread': 2, '.part': 1, '.chip': 0 }));

const SUFFIX_NOTES = [
  '.part <partition>  a whole partition',
  '.chip  the whole chip',
  '.spread  bad blocks do not count towards the size',
];

const SCRUB_WARNING = `Warning: scrub option will erase all factory set bad blocks!
         Their marks cannot be brought back.

Really scrub this NAND flash? <y/N>`;

/** What `nand erase` or `nand scrub` was asked to do. */
interface EraseCall {
  readonly name: 'erase' | 'scrub';
  /** The name with its suffix. */
  readonly word: ByteString;
  readonly args: readonly ByteString[];
  readonly clean?: boolean;
  readonly asksFirst?: boolean;
}

async function confirmScrub({ console }: Firmware): Promise<void> {
  console.println(SCRUB_WARNING);
  const answer = await askLine(console, { prompt: '' });
  if (!/^y(es)?$/i.test(answer ?? '')) throw new BoardError('scrub aborted');
}

async function runErase(firmware: Firmware, { name, word, args, clean, asksFirst }: EraseCall): Promise<Outcome> {
  const { console, env } = firmware;
  currentNand(firmware);
  const suffix = word.slice(name.length);
  if (FORMS.get(suffix) !== args.length) return USAGE;
  console.print(`\nNAND ${word}: `);
  const [place, size] = args;
  const { number, flash, offset, length, limit } = announceRange(firmware, place, size);
  if (asksFirst) await confirmScrub(firmware);
  const pauses = eraseNandByBlock(console, {
    flash,
    name: `nand${number}`,
    offset,
    length,
    scrub: name === 'scrub',
    clean,
    spreadTo: suffix === '.spread' ? limit : undefined,
    quiet: Boolean(parseStrict(env.get('quiet') ?? '0', 0)),
  });
  try {
    while (!pauses.next().done) await heedInterrupt(firmware);
  } catch (thrown) {
    console.println(`${expectedFailure(thrown).message}\nERROR`);
    return 1;
  }
  console.println('OK');
  return 0;
}

export const erase = defineCommand({
  name: 'erase',
  stem: 'erase',
  summary: 'erase the good blocks of a range',
  usage: '[clean] <offset>|<partition> <size>',
  details: [...SUFFIX_NOTES, "clean  write JFFS2's clean marker into each"].join('\n'),
  run(firmware, args, { word }) {
    const clean = args[0] === 'clean';
    return runErase(firmware, { name: 'erase', word, args: clean ? args.slice(1) : args, clean });
  },
});

export const scrub = defineCommand({
  name: 'scrub',
  stem: 'scrub',
  summary: 'erase bad blocks too, and their marks with them',
  usage: '[-y] <offset>|<partition> <size>',
  details: SUFFIX_NOTES.join('\n'),
  flags: wordAt(0, { '-y': 'do not ask' }),
  run: (firmware, args, { word, flags }) =>
    runErase(firmware, { name: 'scrub', word, args, asksFirst: !flags.has('-y') }),
});
