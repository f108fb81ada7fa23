import type { ByteString } from '../../lib/bytes.ts';
import type { Firmware } from './command.ts';
import type { Status } from './dispatch.ts';
import type { Expander } from './expansion.ts';
import { isAssignment, MALFORMED_FOR } from './parser.ts';
import { Fault } from './scanner.ts';
import type { For, If, List, Node, SimpleCommand, SyntaxFault, While } from './syntax.ts';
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

  /** Returns the status of the last command that ran, or `EXIT`. */
  async list(steps: List): Promise<number | undefined> {
    let status: number | undefined;
    let skipping: '&&' | '||' | undefined;
    for (const { node, separator } of steps) {
      if (skipping) {
        if (separator === ';') skipping = undefined;
        else if (separator !== skipping) this.traps.warn(mixedChain(skipping));
      } else if (node) {
        const result = this.#node(node);
        status = typeof result === 'number' ? result : await result;
        if (this.#record(status)) return EXIT;
        if (separator === (status === 0 ? '||' : '&&')) skipping = separator;
      }
    }
    return status;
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

  async #if({ branches, otherwise }: If): Promise<number> {
    let status = 0;
    let verdict = 0;
    // A verdict counts only once a `then` or `else` part holds something, if only an empty line.
    let taken = true;
    for (const [index, { condition, body }] of branches.entries()) {
      if (index > 0 && taken && condition.length > 0) return status;
      const tested = await this.list(condition);
      if (tested === EXIT) return EXIT;
      if (tested !== undefined) status = verdict = tested;
      if (body.length > 0) taken = verdict === 0;
      if (verdict === 0) status = (await this.list(body)) ?? status;
      if (status === EXIT) return EXIT;
    }
    return verdict === 0 ? status : ((await this.list(otherwise)) ?? status);
  }

  async #while({ kind, condition, body }: While): Promise<number> {
    const { console } = this.firmware;
    for (;;) {
      const pause = console.breathe();
      if (pause) await pause;
      if (console.interrupted) return 1;
      const tested = await this.list(condition);
      if (tested === undefined || tested === EXIT || (tested === 0) !== (kind === 'while')) return tested ?? 0;
      if ((await this.list(body)) === EXIT) return EXIT;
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

  #simple({ assignments, words, expands, line }: SimpleCommand): Status {
    for (const assignment of assignments) this.runner.assign(this.expander.text(assignment));
    if (words.length === 0) return 0;
    const expanded = expands ? this.expander.command(words) : words.map((word) => word.literal ?? '');
    if (expanded instanceof Fault) this.runner.syntaxError({ line, ...QUOTE_IN_VALUE });
    if (expanded instanceof Fault || expanded.length === 0) return this.state.status;
    if (this.traps.active) this.traps.command(words, expanded);
    if (!expands) return this.runner.execute(expanded);
    // The second parse is a script of its own, so that `exit $code` leaves only that.
    const status = this.#words(expanded);
    return typeof status === 'number' ? withoutExit(status) : status.then(withoutExit);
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
