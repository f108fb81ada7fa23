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
import { after, type Eventually, type Status } from './eventually.ts';
import { Expander } from './expansion.ts';
import type { Firmware, Shell } from './firmware.ts';
import { EXIT, Interpreter, type Runner } from './interpreter.ts';
import { LimitReached, MAX_CALL_DEPTH } from './limits.ts';
import { ParseCache } from './parse-cache.ts';
import type { Reading } from './parser.ts';
import { readStatement } from './prompt.ts';
import type { Statement, SyntaxFault } from './syntax.ts';
import { TrapWatch } from './trap-watch.ts';
import * as traps from './traps.ts';
import { assignLocal, SHELL_STATE, type ShellState } from './variables.ts';

const CACHE = defineSlot(() => new ParseCache());

/** A board hears Ctrl-C only in loops. This deep, scripts are looping by recursion, so it is heard there too. */
const RECURSION_DEPTH = 16;
/** So many scripts inside one another, each nested to its limit, fit on the host's stack. */
const SHALLOW_DEPTH = 3;

type Frame = { -readonly [Key in keyof ScriptPosition]: ScriptPosition[Key] };

/** U-Boot's classic hush. */
export class Hush implements Shell, Runner {
  readonly #state: ShellState;
  readonly #byName: ReadonlyMap<string, Command>;
  readonly #cache: ParseCache;
  readonly #traps: TrapWatch;
  readonly #interpreter: Interpreter;
  /** The running scripts, outermost first. */
  readonly #frames: Frame[] = [];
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
    this.#interpreter = new Interpreter(firmware, this.#state, expander, this.#traps, this);
  }

  runString(text: ByteString, origin: string): Status {
    return this.#run(text, origin, 'whole');
  }

  async runScript(text: ByteString, origin: string): Promise<number> {
    return this.#run(text, origin, 'by-line');
  }

  async runCommand(words: readonly ByteString[]): Promise<number> {
    if (this.#frames.length > 0) return this.execute(words);
    this.#frames.push({ origin: TYPED, text: words.join(' '), line: 1 });
    try {
      return await this.execute(words);
    } catch (thrown) {
      return this.#stopped(thrown);
    } finally {
      this.#frames.pop();
    }
  }

  async interact(): Promise<void> {
    for (;;) {
      const depth = this.#frames.length;
      try {
        const typed = await readStatement(this.firmware, this.commands, this.#state, (stray) =>
          this.syntaxError(stray),
        );
        if (!typed) return;
        this.#repeating = typed.repeated;
        this.#enter(typed.text, TYPED);
        if ((await this.#statement(typed.statement)) === EXIT)
          this.firmware.console.println('exit not allowed from main input shell.');
      } catch (thrown) {
        this.#stopped(thrown);
      } finally {
        this.#frames.length = depth;
        this.#repeating = false;
      }
    }
  }

  position(): ScriptPosition[] {
    return this.#frames.map((frame) => ({ ...frame })).reverse();
  }

  reach(line: number): void {
    const frame = this.#frames[this.#frames.length - 1];
    if (frame) frame.line = line;
  }

  assign(assignment: ByteString): void {
    const event = this.#announce([assignment]);
    if (this.#traps.active) this.#traps.assignment(assignment);
    assignLocal(this.#state, assignment);
    if (event) this.firmware.events.emit(COMMAND_ENDED, { ...event, status: 0 });
  }

  execute(words: readonly ByteString[]): Status {
    const event = this.#announce(words);
    const status = this.#dispatch(words);
    if (!event) return status;
    return after(status, (status) => {
      this.firmware.events.emit(COMMAND_ENDED, { ...event, status: status <= EXIT ? EXIT - status : status });
      return status;
    });
  }

  syntaxError(fault: SyntaxFault): void {
    this.reach(fault.line);
    this.firmware.console.println('syntax error');
    this.#traps.warn(traps.syntaxError(fault));
    this.#state.repeatLine = undefined;
  }

  #dispatch(words: readonly ByteString[]): Status {
    const state = this.#state;
    const word = words[0] ?? '';
    const named = this.#byName.get(word);
    if (!named && word.includes(';')) {
      this.firmware.console.println(`Unknown command '${word}' - try 'help' or use 'run' command`);
      state.repeatLine = undefined;
      return -1;
    }
    if (state.repeatLine !== undefined && !isRepeatable(this.commands, words, this.firmware.profile.maxArgs))
      state.repeatLine = undefined;
    return dispatch(this.firmware, named ?? findCommand(this.commands, word), words, this.#repeating);
  }

  #announce(words: readonly ByteString[]): CommandEvent | undefined {
    const { events } = this.firmware;
    if (!events.heard(COMMAND_STARTED) && !events.heard(COMMAND_ENDED)) return undefined;
    const [here = { origin: TYPED, text: '', line: 1 }, ...callers] = this.position();
    const event = { ...here, words, callers };
    events.emit(COMMAND_STARTED, event);
    return event;
  }

  #enter(text: ByteString, origin: string): void {
    const { events } = this.firmware;
    if (this.#frames.length >= MAX_CALL_DEPTH)
      throw new LimitReached(
        `recursion too deep: '${origin}' would be script ${MAX_CALL_DEPTH + 1} inside one another`,
      );
    this.#frames.push({ origin, text, line: 1 });
    if (events.heard(SCRIPT_STARTED)) events.emit(SCRIPT_STARTED, { origin, text });
    if (this.#traps.active) this.#traps.script(text);
  }

  #run(text: ByteString, origin: string, reading: Reading): Status {
    const depth = this.#frames.length;
    if (depth === 0) this.firmware.console.clearInterrupt();
    try {
      const status =
        depth < SHALLOW_DEPTH ? this.#script(text, origin, reading) : this.#deepScript(text, origin, reading);
      if (typeof status === 'number') return this.#leave(depth, status);
      return status.then(
        (late) => this.#leave(depth, late),
        (thrown) => this.#abandon(depth, thrown),
      );
    } catch (thrown) {
      return this.#abandon(depth, thrown);
    }
  }

  /** Waiting also unwinds the host's stack, which deep recursion would overflow. */
  async #deepScript(text: ByteString, origin: string, reading: Reading): Promise<number> {
    const { console } = this.firmware;
    await console.breathe();
    return this.#frames.length >= RECURSION_DEPTH && console.interrupted ? 1 : this.#script(text, origin, reading);
  }

  #script(text: ByteString, origin: string, reading: Reading): Status {
    this.#enter(text, origin);
    return this.#statements(this.#cache.parse(text, reading), 0, undefined);
  }

  /** `status` is that of the statement before `from`. */
  #statements(statements: readonly Statement[], from: number, status: number | undefined): Status {
    for (let at = from; at < statements.length && status !== EXIT; at++) {
      const statement = statements[at] as Statement;
      const result = this.#statement(statement);
      if (result instanceof Promise) return result.then((late) => this.#statements(statements, at + 1, late ?? 0));
      // A block that is never closed leaves the status of the line before it.
      if (statement.fault) return statement.fault.blockLeftOpen && status === 0 ? 0 : 1;
      status = result ?? 0;
    }
    return status === EXIT ? this.#state.status : status ? 1 : 0;
  }

  #leave(depth: number, status: number): number {
    while (this.#frames.length > depth) this.#frames.pop();
    return status;
  }

  #abandon(depth: number, thrown: unknown): number {
    this.#leave(depth, 1);
    if (depth > 0) throw thrown;
    return this.#stopped(thrown);
  }

  #statement({ list, strays, fault, openQuote }: Statement): Eventually<number | undefined> {
    for (const stray of strays) this.syntaxError(stray);
    if (openQuote) {
      this.reach(openQuote);
      this.#traps.warn(traps.openQuote);
    }
    if (!fault) return this.#interpreter.list(list);
    this.syntaxError(fault);
    return undefined;
  }

  #stopped(thrown: unknown): number {
    if (!(thrown instanceof LimitReached)) throw thrown;
    this.firmware.console.println(`## Error: ${thrown.message}`);
    this.#state.repeatLine = undefined;
    this.#state.status = 1;
    return 1;
  }
}
