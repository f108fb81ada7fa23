// The shell: U-Boot's classic hush, quirks included. It has no specification but what a board does.
// A script goes through scanner.ts and parser.ts into the tree of syntax.ts. This file runs its statements one by one,
// interpreter.ts walks the blocks of each, expansion.ts puts in the values, and dispatch.ts calls a command.
// To write a command, start at command.ts.
import type { ByteString } from '../../lib/bytes.ts';
import { defineSlot } from '../../lib/slots.ts';
import type { Command } from './command.ts';
import { byName, findCommand } from './command-table.ts';
import { dispatch, isRepeatable } from './dispatch.ts';
import {
  COMMAND_ENDED,
  COMMAND_STARTED,
  type CommandEvent,
  SCRIPT_STARTED,
  type ScriptPosition,
  TYPED,
} from './events.ts';
import { after, type Eventually, type Status, withCleanUp } from './eventually.ts';
import { Expander } from './expansion.ts';
import type { Firmware, Shell } from './firmware.ts';
import { Interpreter, type ListResult, type Runner } from './interpreter.ts';
import { LimitReached } from './limits.ts';
import { ParseCache } from './parse-cache.ts';
import type { Reading } from './parser.ts';
import { readStatement, type Typed } from './prompt.ts';
import { ScriptStack } from './script-stack.ts';
import { type Completed, LeaveScript, REFUSED, statusOf } from './status.ts';
import type { Statement, SyntaxFault } from './syntax.ts';
import { TrapWatch } from './trap-watch.ts';
import * as traps from './traps.ts';
import { assignLocal, SHELL_STATE, type ShellState } from './variables.ts';

const CACHE = defineSlot(() => new ParseCache());

/** A board hears Ctrl-C only in loops. This deep, scripts are looping by recursion, so it is heard there too. */
const RECURSION_DEPTH = 16;
/** So many scripts inside one another, each nested to its limit, fit on the host's stack. */
const SHALLOW_DEPTH = 3;

export class Hush implements Shell, Runner {
  readonly #state: ShellState;
  readonly #byName: ReadonlyMap<string, Command>;
  readonly #cache: ParseCache;
  readonly #traps: TrapWatch;
  readonly #interpreter: Interpreter;
  readonly #scripts = new ScriptStack();
  /** Whether Enter on an empty line brought back the statement that is running. */
  #repeating = false;

  constructor(
    private readonly firmware: Firmware,
    readonly commands: readonly Command[],
  ) {
    this.#state = firmware.slots.get(SHELL_STATE);
    this.#byName = byName(commands);
    this.#cache = firmware.slots.get(CACHE);
    const expander = new Expander(firmware.env, this.#state);
    this.#traps = new TrapWatch(firmware, expander);
    this.#interpreter = new Interpreter(firmware, expander, this.#traps, this);
  }

  runString(text: ByteString, origin: string): Status {
    return this.#run(text, origin, 'whole');
  }

  async runScript(text: ByteString, origin: string): Promise<number> {
    return this.#run(text, origin, 'by-line');
  }

  async runCommand(words: readonly ByteString[]): Promise<number> {
    if (this.#scripts.depth > 0) return after(this.execute(words), statusOf);
    this.#scripts.push(words.join(' '), TYPED);
    try {
      return statusOf(await this.execute(words));
    } catch (thrown) {
      return this.#reportLimit(thrown);
    } finally {
      this.#scripts.unwindTo(0);
    }
  }

  async interact(): Promise<void> {
    const { depth } = this.#scripts;
    const reportStray = (stray: SyntaxFault): void => this.syntaxError(stray);
    for (;;) {
      try {
        const typed = await readStatement(this.firmware, this.commands, this.#state, reportStray);
        if (!typed) return;
        await this.#typed(typed);
      } catch (thrown) {
        this.#reportLimit(thrown);
      } finally {
        this.#scripts.unwindTo(depth);
        this.#repeating = false;
      }
    }
  }

  position(): ScriptPosition[] {
    return this.#scripts.positions();
  }

  reach(line: number): void {
    this.#scripts.reach(line);
  }

  assign(assignment: ByteString): void {
    const event = this.#announce([assignment]);
    if (this.#traps.active) this.#traps.assignment(assignment);
    assignLocal(this.#state, assignment);
    if (event) this.firmware.events.emit(COMMAND_ENDED, { ...event, status: 0 });
  }

  execute(words: readonly ByteString[]): Eventually<Completed> {
    const event = this.#announce(words);
    if (!event) return this.#dispatch(words);
    return after(this.#dispatch(words), (completed) => {
      this.firmware.events.emit(COMMAND_ENDED, { ...event, status: statusOf(completed) });
      return completed;
    });
  }

  syntaxError(fault: SyntaxFault): void {
    this.reach(fault.line);
    this.firmware.console.println('syntax error');
    this.#traps.warn(traps.syntaxError(fault));
    this.#state.repeatLine = undefined;
  }

  async #typed({ text, statement, repeated }: Typed): Promise<void> {
    this.#repeating = repeated;
    this.#enter(text, TYPED);
    const result = await this.#statement(statement);
    if (result instanceof LeaveScript) this.firmware.console.println('exit not allowed from main input shell.');
  }

  #run(text: ByteString, origin: string, reading: Reading): Status {
    const { depth } = this.#scripts;
    if (depth === 0) return this.#outermostScript(text, origin, reading);
    if (depth >= SHALLOW_DEPTH) return this.#deepScript(text, origin, reading);
    return this.#script(text, origin, reading);
  }

  async #outermostScript(text: ByteString, origin: string, reading: Reading): Promise<number> {
    this.firmware.console.clearInterrupt();
    try {
      return await this.#script(text, origin, reading);
    } catch (thrown) {
      return this.#reportLimit(thrown);
    }
  }

  /** Waiting also unwinds the host's stack, which deep recursion would overflow. */
  async #deepScript(text: ByteString, origin: string, reading: Reading): Promise<number> {
    const { console } = this.firmware;
    await console.breathe();
    if (this.#scripts.depth >= RECURSION_DEPTH && console.interrupted) return 1;
    return this.#script(text, origin, reading);
  }

  #script(text: ByteString, origin: string, reading: Reading): Status {
    const { depth } = this.#scripts;
    return withCleanUp(
      () => {
        this.#enter(text, origin);
        return this.#finishScript(this.#cache.parse(text, reading).values(), undefined);
      },
      () => this.#scripts.unwindTo(depth),
    );
  }

  /**
   * Runs the rest of a script. After a statement that has to wait, it is called again with that statement's result.
   * A script's status is 0 or 1, unless `exit` gives another.
   */
  #finishScript(statements: Iterator<Statement>, previous: ListResult): Status {
    let last = previous;
    for (;;) {
      if (last instanceof LeaveScript) return last.status;
      const { done, value: statement } = statements.next();
      if (done) return last ? 1 : 0;
      const running = this.#statement(statement);
      // A block that is never closed leaves the status of the line before it.
      if (statement.fault) return statement.fault.blockLeftOpen && last === 0 ? 0 : 1;
      if (running instanceof Promise) return running.then((result) => this.#finishScript(statements, result ?? 0));
      last = running ?? 0;
    }
  }

  #enter(text: ByteString, origin: string): void {
    const { events } = this.firmware;
    this.#scripts.push(text, origin);
    if (events.heard(SCRIPT_STARTED)) events.emit(SCRIPT_STARTED, { origin, text });
    if (this.#traps.active) this.#traps.script(text);
  }

  #statement({ list, strays, fault, openQuote }: Statement): Eventually<ListResult> {
    for (const stray of strays) this.syntaxError(stray);
    if (openQuote) {
      this.reach(openQuote);
      this.#traps.warn(traps.openQuote);
    }
    if (!fault) return this.#interpreter.run(list);
    this.syntaxError(fault);
    return undefined;
  }

  #dispatch(words: readonly ByteString[]): Eventually<Completed> {
    const { console, profile } = this.firmware;
    const state = this.#state;
    const word = words[0] ?? '';
    const named = this.#byName.get(word);
    if (!named && word.includes(';')) {
      console.println(`Unknown command '${word}' - try 'help' or use 'run' command`);
      state.repeatLine = undefined;
      return REFUSED;
    }
    if (state.repeatLine !== undefined && !isRepeatable(this.commands, words, profile.maxArgs)) {
      state.repeatLine = undefined;
    }
    return dispatch(this.firmware, named ?? findCommand(this.commands, word), words, this.#repeating);
  }

  /** Emits `COMMAND_STARTED` and returns the event, unless nobody listens to commands. */
  #announce(words: readonly ByteString[]): CommandEvent | undefined {
    const { events } = this.firmware;
    if (!events.heard(COMMAND_STARTED) && !events.heard(COMMAND_ENDED)) return undefined;
    const [here = { origin: TYPED, text: '', line: 1 }, ...callers] = this.position();
    const event = { ...here, words, callers };
    events.emit(COMMAND_STARTED, event);
    return event;
  }

  /** For the outermost script, where a `LimitReached` stops. Anything else that was thrown travels on. */
  #reportLimit(thrown: unknown): number {
    if (!(thrown instanceof LimitReached)) throw thrown;
    this.firmware.console.println(`## Error: ${thrown.message}`);
    this.#state.repeatLine = undefined;
    this.#state.status = 1;
    return 1;
  }
}
