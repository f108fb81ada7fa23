// Walks the tree of one statement. Most commands end at once and promises are slow, so lists and `if` make one only
// when a command does (eventually.ts). Loops are plain async functions.

import type { ByteString } from '../../lib/bytes.ts';
import { after, type Eventually } from './eventually.ts';
import type { Expander } from './expansion.ts';
import type { Firmware } from './firmware.ts';
import { isAssignment, MALFORMED_FOR } from './parser.ts';
import { Fault } from './scanner.ts';
import { type Completed, LeaveScript, statusOf } from './status.ts';
import type { For, If, List, Node, SimpleCommand, SyntaxFault, While } from './syntax.ts';
import type { TrapWatch } from './trap-watch.ts';
import { mixedChain } from './traps.ts';
import { SHELL_STATE, type ShellState } from './variables.ts';

/** What the interpreter needs from the shell around it. */
export interface Runner {
  /** Says which line of the innermost script is running. */
  reach(line: number): void;
  assign(assignment: ByteString): void;
  execute(words: readonly ByteString[]): Eventually<Completed>;
  syntaxError(fault: SyntaxFault): void;
}

/** How the last command of a list ended. Undefined if none ran, and a block then keeps the status that it had. */
export type ListResult = Completed | undefined;

/** The status of an `exit` is lost at the first block that it leaves. */
const LEFT_FROM_BLOCK = new LeaveScript(0);
const INTERRUPTED = 1;

/** What hush remembers on its way through one `if`. */
interface IfProgress {
  readonly node: If;
  /** How many of its branches are done with. */
  passed: number;
  /** Of the last command that ran. */
  status: number;
  /** The latest verdict. A condition in which nothing runs keeps the one before it. */
  holds: boolean;
  /** The verdict of the last branch whose `then` part holds something, if only an empty line. */
  taken: boolean;
}

const QUOTE_IN_VALUE = {
  message: "a ' is left open once the values are put in, so the command is dropped",
  fix: "take the ' out of the value or the text around it",
};

export class Interpreter {
  private readonly state: ShellState;

  constructor(
    private readonly firmware: Firmware,
    private readonly expander: Expander,
    private readonly traps: TrapWatch,
    private readonly runner: Runner,
  ) {
    this.state = firmware.slots.get(SHELL_STATE);
  }

  run(list: List): Eventually<ListResult> {
    return this.#finishList(list, 0, undefined);
  }

  /** Runs the rest of a list. `previous` is the status of the last command that ran before the item at `start`. */
  #finishList(list: List, start: number, previous: number | undefined): Eventually<ListResult> {
    let status = previous;
    for (let at = start; at < list.length; at++) {
      const node = list[at]?.node;
      if (!node) continue;
      const result = this.#node(node);
      if (result instanceof Promise) return this.#finishListLater(list, at, result);
      this.state.status = statusOf(result);
      if (result instanceof LeaveScript) return result;
      status = result;
      at += this.#countSkipped(list, at, status);
    }
    return status;
  }

  /** The same steps, when the item at `at` has to wait. */
  async #finishListLater(list: List, at: number, running: Promise<Completed>): Promise<ListResult> {
    const result = await running;
    this.state.status = statusOf(result);
    if (result instanceof LeaveScript) return result;
    const next = at + 1 + this.#countSkipped(list, at, result);
    return this.#finishList(list, next, result);
  }

  /** How many items the `&&` or `||` after the one at `at` skips. Unlike sh, hush skips all up to the next `;`. */
  #countSkipped(list: List, at: number, status: number): number {
    const skipping = status === 0 ? '||' : '&&';
    if (list[at]?.separator !== skipping) return 0;
    for (let count = 1; ; count++) {
      const separator = list[at + count]?.separator ?? ';';
      if (separator === ';') return count;
      if (separator !== skipping) this.traps.warn(mixedChain(skipping));
    }
  }

  #node(node: Node): Eventually<Completed> {
    this.runner.reach(node.line);
    switch (node.kind) {
      case 'simple':
        return this.#simple(node);
      case 'if':
        return this.#condition({ node, passed: 0, status: 0, holds: true, taken: true });
      case 'for':
        return this.#for(node);
      default:
        return this.#while(node);
    }
  }

  /** Goes on with an `if` at its next `if` or `elif`. */
  #condition(progress: IfProgress): Eventually<Completed> {
    const branch = progress.node.branches[progress.passed];
    if (!branch) return this.#else(progress);
    const isElif = progress.passed > 0;
    if (isElif && progress.taken && branch.condition.length > 0) return progress.status;

    return after(this.run(branch.condition), (tested) => {
      if (tested instanceof LeaveScript) return LEFT_FROM_BLOCK;
      if (tested !== undefined) {
        progress.status = tested;
        progress.holds = tested === 0;
      }
      return this.#then(progress, branch.body);
    });
  }

  #then(progress: IfProgress, body: List): Eventually<Completed> {
    progress.passed++;
    if (body.length > 0) progress.taken = progress.holds;
    if (!progress.holds) return this.#condition(progress);

    return after(this.run(body), (result) => {
      if (result instanceof LeaveScript) return LEFT_FROM_BLOCK;
      progress.status = result ?? progress.status;
      return this.#condition(progress);
    });
  }

  #else({ node, status, holds }: IfProgress): Eventually<Completed> {
    if (holds) return status;
    return after(this.run(node.otherwise), (result) => {
      if (result instanceof LeaveScript) return LEFT_FROM_BLOCK;
      return result ?? status;
    });
  }

  /** This is the hottest loop, so it awaits only what is a promise. */
  async #while({ kind, condition, body }: While): Promise<Completed> {
    const { console } = this.firmware;
    for (;;) {
      const pause = console.breathe();
      if (pause) await pause;
      if (console.interrupted) return INTERRUPTED;

      let tested = this.run(condition);
      if (tested instanceof Promise) tested = await tested;
      if (tested instanceof LeaveScript) return LEFT_FROM_BLOCK;
      if (tested === undefined) return 0;
      const goesOn = kind === 'while' ? tested === 0 : tested !== 0;
      if (!goesOn) return tested;

      let result = this.run(body);
      if (result instanceof Promise) result = await result;
      if (result instanceof LeaveScript) return LEFT_FROM_BLOCK;
    }
  }

  async #for({ line, variable, items, body, malformed }: For): Promise<Completed> {
    const { console } = this.firmware;
    if (malformed) {
      this.runner.syntaxError({ line, ...MALFORMED_FOR });
      return 1;
    }
    if (console.interrupted) return INTERRUPTED;
    if (!variable) return 0;

    const name = this.expander.text(variable);
    let status = 0;
    for (const item of this.expander.items(items)) {
      this.runner.reach(line);
      // If the name is no valid one, this word is no assignment, and hush runs it as a command.
      const assigned = await this.#words([`${name}=${item}`]);
      if (assigned instanceof LeaveScript) return LEFT_FROM_BLOCK;
      this.state.status = assigned;

      const result = await this.run(body);
      if (result instanceof LeaveScript) return LEFT_FROM_BLOCK;
      status = result ?? assigned;

      await console.breathe();
      if (console.interrupted) return INTERRUPTED;
    }
    return status;
  }

  #simple({ assignments, words, literals, line }: SimpleCommand): Eventually<Completed> {
    for (const assignment of assignments) this.runner.assign(this.expander.text(assignment));
    if (words.length === 0) return 0;

    const expanded = literals ?? this.expander.command(words);
    if (expanded instanceof Fault) {
      this.runner.syntaxError({ line, ...QUOTE_IN_VALUE });
      return this.state.status;
    }
    if (expanded.length === 0) return this.state.status;
    if (this.traps.active) this.traps.command(words, expanded);
    if (literals) return this.runner.execute(literals);
    // A command with a reference is parsed again, as a script of its own. So `exit $code` leaves only that script.
    return after(this.#words(expanded), statusOf);
  }

  /** Runs words that have no references left, but may begin with assignments. */
  #words(words: readonly ByteString[]): Eventually<Completed> {
    let first = 0;
    for (const word of words) {
      if (!isAssignment(word)) return this.runner.execute(first === 0 ? words : words.slice(first));
      this.runner.assign(word);
      first++;
    }
    return 0;
  }
}
