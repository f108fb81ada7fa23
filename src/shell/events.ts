import type { ByteString } from '../../lib/bytes.ts';
import { defineTopic } from '../../lib/events.ts';
import { LimitReached } from './limits.ts';
import { parseScript } from './parser.ts';
import { nodesOf } from './syntax.ts';

/** The origin of what is typed at the prompt. */
export const TYPED = 'console';

export interface Script {
  /** The variable or file that holds it, `-c`, or `console`. */
  readonly origin: string;
  readonly text: ByteString;
}

export interface ScriptPosition extends Script {
  /** Counted from 1. */
  readonly line: number;
}

export interface CommandEvent extends ScriptPosition {
  /** After expansion. An assignment, and each turn of a `for`, is one `name=value` word. */
  readonly words: readonly ByteString[];
  /** The `run`, `source` and other commands that led here, innermost first. */
  readonly callers: readonly ScriptPosition[];
}

export interface CommandEndEvent extends CommandEvent {
  readonly status: number;
}

export const SCRIPT_STARTED = defineTopic<Script>('script started');
export const COMMAND_STARTED = defineTopic<CommandEvent>('command started');
/** A command that ends the run, such as `reset`, has no end. */
export const COMMAND_ENDED = defineTopic<CommandEndEvent>('command ended');

/** The lines of a script that a `COMMAND_STARTED` can name, in ascending order. */
export function commandLines(text: ByteString): number[] {
  try {
    const nodes = parseScript(text, 'by-line').flatMap(({ list }) => [...nodesOf(list)]);
    return [...new Set(nodes.filter(({ kind }) => kind === 'simple' || kind === 'for').map(({ line }) => line))];
  } catch (thrown) {
    if (thrown instanceof LimitReached) return [];
    throw thrown;
  }
}
