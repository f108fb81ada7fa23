import type { ByteString } from '../../lib/bytes.ts';
import { WARNING, type Warning } from '../../lib/events.ts';
import { scanNumber } from '../../lib/parse-number.ts';
import { defineSlot } from '../../lib/slots.ts';
import { findCommand } from './command-table.ts';
import { readTerms, testNumber } from './conditions.ts';
import type { Expander } from './expansion.ts';
import type { Firmware } from './firmware.ts';
import { isAssignment } from './parser.ts';
import type { Word } from './syntax.ts';
import { comparedVariables, conditionOf, wordsThatCanVanish } from './test-words.ts';
import * as traps from './traps.ts';

/** The latest number that `setexpr` gave each variable, kept only while warnings are heard. */
export const CALCULATED = defineSlot(() => new Map<ByteString, ByteString>());

/** Says which traps a run steps in. Callers ask `active` first, so that a run without `--warn` pays nothing. */
export class TrapWatch {
  constructor(
    private readonly firmware: Firmware,
    private readonly expander: Expander,
  ) {}

  get active(): boolean {
    return this.firmware.events.heard(WARNING);
  }

  warn(warning: Warning): void {
    this.firmware.events.emit(WARNING, warning);
  }

  script(text: ByteString): void {
    if (text.startsWith(traps.BYTE_ORDER_MARK)) this.warn(traps.scriptWithMark);
    if (/\r(\n|$)/.test(text)) this.warn(traps.scriptWithCr);
  }

  assignment(assignment: ByteString): void {
    const name = assignment.slice(0, assignment.indexOf('='));
    const hiding = this.firmware.env.get(name);
    if (hiding !== undefined && `${name}=${hiding}` !== assignment) this.warn(traps.hiddenLocal(name));
  }

  /** `written` are the command's words in the script, and `words` what they became. */
  command(written: readonly Word[], [word = '', ...args]: readonly ByteString[]): void {
    if (isAssignment(word)) return;
    const { commands } = this.firmware.shell;
    const name = findCommand(commands, word)?.name;
    if (name === undefined) {
      // A stray CR or byte-order mark has a warning of its own.
      if (!/\r|^\xef/.test(word)) this.warn(traps.unknownCommand(commands, word));
      return;
    }
    const condition = conditionOf(name, written.slice(1));
    if (!condition) return;
    const vanished = wordsThatCanVanish(condition).filter((word) => this.expander.text(word).trim() === '');
    for (const word of vanished) this.warn(traps.emptyInTest(name, word, 'is'));
    if (name === 'itest' || vanished.length > 0) return;
    const given = conditionOf(name, args) ?? [];
    if (given.length > 1 && readTerms(given).malformed) this.warn(traps.malformedTest(given));
    for (const { word, name } of comparedVariables(condition)) this.#number(word, name);
  }

  #number(word: Word, name: ByteString): void {
    const value = this.expander.text(word);
    if (!/^[\da-f]+$/.test(value) || testNumber(value) === scanNumber(value, 16).value) return;
    const calculated = this.firmware.slots.get(CALCULATED).get(name) === value;
    if (calculated || name === 'filesize' || /\D/.test(value)) {
      this.warn(traps.hexAsDecimal(word, name, calculated ? `setexpr made it ${value}` : `it is ${value}`));
    }
  }
}
