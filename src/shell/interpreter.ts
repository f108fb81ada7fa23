import type { ByteString } from '../../lib/bytes.ts';
import { after, type Eventually, type Status } from './eventually.ts';
import type { Expander } from './expansion.ts';
import type { Firmware } from './firmware.ts';
import { isAssignment, MALFORMED_FOR } from './parser.ts';
import { Fault } from './scanner.ts';
import type { For, If, List, Node, SimpleCommand, Step, SyntaxFault, While } from './syntax.ts';
import type { TrapWatch } from './trap-watch.ts';
import { mixedChain } from './traps.ts';
import type { ShellState } from './variables.ts';

/** A status of this or below leaves the running script: `exit n` is `EXIT - n`. */
export const EXIT = -2;

/** What the interpreter needs from the shell around it. */
export interface Runner {
  /** Says which line of the innermost script is running. */
  reach(line: number): void;
  assign(assignment: ByteString): void;
  execute(words: readonly ByteString[]): Status;
  syntaxError(fault: SyntaxFault): void;
}

/** Walks a tree. A list in which nothing ran has no status, and a block then keeps the one that it had. */
export class Interpreter {
  constructor(
    private readonly firmware: Firmware,
    private readonly state: ShellState,
    private readonly expander: Expander,
    private readonly traps: TrapWatch,
    private readonly runner: Runner,
  ) {}

  /** Returns the status of the last command that ran, or `EXIT`. It goes on at `from`, after a step that had to wait. */
  list(steps: List, from = 0, status?: number): Eventually<number | undefined> {
    for (let at = from; at < steps.length; at++) {
      const { node } = steps[at] as Step;
      if (!node) continue;
      const result = this.#node(node);
      if (typeof result !== 'number') {
        return result.then((late) =>
          this.#record(late) ? EXIT : this.list(steps, this.#lastSkipped(steps, at, late) + 1, late),
        );
      }
      if (this.#record(result)) return EXIT;
      status = result;
      at = this.#lastSkipped(steps, at, result);
    }
    return status;
  }

  /** Once `&&` or `||` skips a step, it skips all up to the next `;`. */
  #lastSkipped(steps: List, ran: number, status: number): number {
    const skipping = status === 0 ? '||' : '&&';
    if (steps[ran]?.separator !== skipping) return ran;
    let at = ran + 1;
    for (; at < steps.length && steps[at]?.separator !== ';'; at++) {
      if (steps[at]?.separator !== skipping) this.traps.warn(mixedChain(skipping));
    }
    return at;
  }

  /** Sets `$?`, and says whether the script must end. The code of an `exit` is lost at the first block that it leaves. */
  #record(status: number): boolean {
    this.state.status = status <= EXIT ? EXIT - status : status;
    return status <= EXIT;
  }

  #node(node: Node): Status {
    this.runner.reach(node.line);
    if (node.kind === 'simple') return this.#simple(node);
    if (node.kind === 'if') return this.#if(node);
    return node.kind === 'for' ? this.#for(node) : this.#while(node);
  }

  /** From one branch on. A verdict counts only once a `then` or `else` part holds something, if only an empty line. */
  #if(node: If, index = 0, status = 0, verdict = 0, taken = true): Status {
    const branch = node.branches[index];
    if (!branch) return verdict === 0 ? status : after(this.list(node.otherwise), (result) => result ?? status);
    if (index > 0 && taken && branch.condition.length > 0) return status;
    return after(this.list(branch.condition), (tested) => {
      if (tested === EXIT) return EXIT;
      const holds = (tested ?? verdict) === 0;
      return after(holds ? this.list(branch.body) : undefined, (result) => {
        if (result === EXIT) return EXIT;
        return this.#if(
          node,
          index + 1,
          result ?? tested ?? status,
          tested ?? verdict,
          branch.body.length > 0 ? holds : taken,
        );
      });
    });
  }

  async #while({ kind, condition, body }: While): Promise<number> {
    const { console } = this.firmware;
    for (;;) {
      const pause = console.breathe();
      if (pause) await pause;
      if (console.interrupted) return 1;
      const testing = this.list(condition);
      const tested = testing instanceof Promise ? await testing : testing;
      if (tested === undefined || tested === EXIT || (tested === 0) !== (kind === 'while')) return tested ?? 0;
      const running = this.list(body);
      if ((running instanceof Promise ? await running : running) === EXIT) return EXIT;
    }
  }

  async #for(node: For): Promise<number> {
    const { console } = this.firmware;
    if (node.malformed) {
      this.runner.syntaxError({ line: node.line, ...MALFORMED_FOR });
      return 1;
    }
    if (console.interrupted) return 1;
    if (!node.variable) return 0;
    const name = node.variable.literal ?? this.expander.text(node.variable);
    let status = 0;
    for (const item of this.expander.items(node.items)) {
      this.runner.reach(node.line);
      status = await this.#words([`${name}=${item}`]);
      if (this.#record(status)) return EXIT;
      status = (await this.list(node.body)) ?? status;
      if (status === EXIT) return EXIT;
      await console.breathe();
      if (console.interrupted) return 1;
    }
    return status;
  }

  #simple({ assignments, words, literals, line }: SimpleCommand): Status {
    for (const assignment of assignments) this.runner.assign(this.expander.text(assignment));
    if (words.length === 0) return 0;
    const expanded = literals ?? this.expander.command(words);
    if (expanded instanceof Fault) this.runner.syntaxError({ line, ...QUOTE_IN_VALUE });
    if (expanded instanceof Fault || expanded.length === 0) return this.state.status;
    if (this.traps.active) this.traps.command(words, expanded);
    if (literals) return this.runner.execute(expanded);
    // The second parse is a script of its own, so that `exit $code` leaves only that.
    return after(this.#words(expanded), withoutExit);
  }

  /** Runs words that have no references left, but may begin with assignments. */
  #words(words: readonly ByteString[]): Status {
    let first = 0;
    for (const word of words) {
      if (!isAssignment(word)) return this.runner.execute(first === 0 ? words : words.slice(first));
      this.runner.assign(word);
      first++;
    }
    return 0;
  }
}

const QUOTE_IN_VALUE = {
  message: "a ' is left open once the values are put in, so the command is dropped",
  fix: "take the ' out of the value or the text around it",
};

function withoutExit(status: number): number {
  return status <= EXIT ? EXIT - status : status;
}
