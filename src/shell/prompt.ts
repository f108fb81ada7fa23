import type { ByteString } from '../../lib/bytes.ts';
import { defineSlot } from '../../lib/slots.ts';
import { History } from '../console/history.ts';
import { readLine } from '../console/line-editor.ts';
import type { Command } from './command.ts';
import { completeLine } from './completion.ts';
import type { Firmware } from './firmware.ts';
import { parseTyped } from './parser.ts';
import type { Statement, SyntaxFault } from './syntax.ts';
import type { ShellState } from './variables.ts';

const CONTINUATION_PROMPT = '> ';

export const HISTORY = defineSlot(() => new History());

export interface Typed {
  readonly text: ByteString;
  readonly statement: Statement;
  /** Whether Enter on an empty line brought it back. */
  readonly repeated: boolean;
}

/** Asks for lines until they make a statement. Undefined once the input has ended. Strays are reported line by line. */
export async function readStatement(
  firmware: Firmware,
  commands: readonly Command[],
  state: ShellState,
  report: (stray: SyntaxFault) => void,
): Promise<Typed | undefined> {
  const { console, profile, slots } = firmware;
  const history = slots.get(HISTORY);
  const complete = (line: ByteString) => completeLine(firmware, commands, line);
  let text = '';
  let repeated = false;
  let reported = 0;
  for (;;) {
    const first = text === '';
    const options = first ? { prompt: profile.prompt, history, complete } : { prompt: CONTINUATION_PROMPT, history };
    const entry = await readLine(console, options);
    if (entry.kind === 'ended') {
      return first ? undefined : { text, statement: { ...parseTyped(text), strays: [] }, repeated };
    }
    console.clearInterrupt();
    if (entry.kind === 'interrupted') {
      state.repeatLine = undefined;
      console.println('<INTERRUPT>');
      text = '';
      reported = 0;
      continue;
    }
    repeated = first && entry.text === '' && state.repeatLine !== undefined;
    text += `${repeated ? state.repeatLine : entry.text}\n`;
    if (entry.text !== '') {
      state.repeatLine = first ? entry.text : joined(state.repeatLine, entry.text, profile.maxLineLength);
    }
    const statement = parseTyped(text);
    for (const stray of statement.strays.slice(reported)) report(stray);
    reported = statement.strays.length;
    if (!statement.unfinished) return { text, statement: { ...statement, strays: [] }, repeated };
  }
}

/** Continued lines are remembered as one, with spaces for their newlines, as long as that fits. */
function joined(start: ByteString | undefined, more: ByteString, maxLength: number): ByteString | undefined {
  if (start === undefined) return undefined;
  const line = `${start} ${more}`;
  return line.length < maxLength ? line : undefined;
}
