import type { Width } from '../../../drivers/ram.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseHex, scanNumber } from '../../../lib/parse-number.ts';
import { defineSlot } from '../../../lib/slots.ts';
import { type Call, type Command, defineCommand, type Outcome } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';

const WIDTHS: Readonly<Record<string, Width>> = { b: 1, w: 2, l: 4, q: 8 };
const BASE = defineSlot(() => 0);

export const SUFFIX_NOTE = 'A suffix gives the size of a value: .b 1 byte, .w 2, .l 4 (the default), .q 8.';

/** The letter of a one-letter size suffix. */
export function suffixOf(word: ByteString): string | undefined {
  const last = word.length - 1;
  return last > 0 && word[last - 1] === '.' ? word[last] : undefined;
}

export const widthOf = (word: ByteString): Width | undefined => WIDTHS[suffixOf(word) ?? 'l'];

/** An address as the memory commands take it: counted from `base`. */
export const addressOf = ({ slots }: Firmware, text: ByteString): number => parseHex(text) + slots.get(BASE);

export const parseValue = (text: ByteString): bigint => scanNumber(text, 16).value;

interface SizedCommand extends Omit<Command, 'run'> {
  run(firmware: Firmware, args: readonly ByteString[], width: Width, call: Call): Outcome | Promise<Outcome>;
}

/** A command with a size suffix. It fails in silence on one that is no size, as U-Boot does. */
export function defineSized(command: SizedCommand): Command {
  return {
    repeatable: true,
    ...command,
    details: [command.details ?? [], SUFFIX_NOTE].flat().join('\n'),
    run(firmware, args, call) {
      const width = widthOf(call.word);
      return width ? command.run(firmware, args, width, call) : 1;
    },
  };
}

export const base = defineCommand({
  name: 'base',
  summary: 'show or set the offset that md, mw, mm, nm, cp, cmp and ms add to addresses',
  usage: '[<offset>]',
  maxArgs: 1,
  repeatable: true,
  run({ slots, console }, [offset]) {
    if (offset !== undefined) slots.set(BASE, parseHex(offset));
    console.println(`Base Address: 0x${hex(slots.get(BASE), 8)}`);
  },
});
