import { expectedFailure } from '../../../lib/errors.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import { askLine } from '../../console/line-editor.ts';
import { type Command, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { eraseNand } from '../../storage/mtd/nand-erase.ts';
import { heedInterrupt } from './interrupt.ts';
import { announceRange, currentNand } from './nand-device.ts';

/** How many arguments each suffix takes. */
const FORMS: ReadonlyMap<string, number> = new Map(Object.entries({ '': 2, '.spread': 2, '.part': 1, '.chip': 0 }));

const SCRUB_WARNING = `Warning: scrub option will erase all factory set bad blocks!
         Their marks cannot be brought back.

Really scrub this NAND flash? <y/N>`;

async function confirmed({ console }: Firmware): Promise<boolean> {
  console.println(SCRUB_WARNING);
  const yes = /^y(es)?$/i.test((await askLine(console, { prompt: '' })) ?? '');
  if (!yes) console.println('scrub aborted');
  return yes;
}

function eraser(name: 'erase' | 'scrub', summary: string, option: string, optionNote: string): Command {
  return {
    name,
    stem: name,
    summary,
    usage: `[${option}] <offset>|<partition> <size>`,
    details: [
      '.part <partition>  a whole partition',
      '.chip  the whole chip',
      '.spread  bad blocks do not count towards the size',
      `${option}  ${optionNote}`,
    ].join('\n'),
    async run(firmware, args, { word }) {
      const { console, env } = firmware;
      currentNand(firmware);
      const suffix = word.slice(name.length);
      const hasOption = args[0] === option;
      const [place, size] = args.slice(Number(hasOption));
      if (FORMS.get(suffix) !== args.length - Number(hasOption)) return USAGE;
      console.print(`\nNAND ${word}: `);
      const range = announceRange(firmware, place, size);
      const scrub = name === 'scrub';
      if (!range || (scrub && !hasOption && !(await confirmed(firmware)))) return 1;
      const steps = eraseNand(
        console,
        { name: `nand${range.number}`, flash: range.flash },
        range.offset,
        range.length,
        {
          scrub,
          clean: hasOption && !scrub,
          spreadTo: suffix === '.spread' ? range.limit : undefined,
          quiet: Boolean(parseStrict(env.get('quiet') ?? '0', 0)),
        },
      );
      try {
        while (!steps.next().done) await heedInterrupt(firmware);
      } catch (thrown) {
        console.println(`${expectedFailure(thrown).message}\nERROR`);
        return 1;
      }
      console.println('OK');
      return 0;
    },
  };
}

export const erase = eraser(
  'erase',
  'erase the good blocks of a range',
  'clean',
  "write JFFS2's clean marker into each",
);
export const scrub = eraser('scrub', 'erase bad blocks too, and their marks with them', '-y', 'do not ask');
