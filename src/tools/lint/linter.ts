import type { ByteString } from '../../../lib/bytes.ts';
import type { Warning } from '../../../lib/events.ts';
import { findCommand, withoutSuffix } from '../../shell/command-table.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { MALFORMED_FOR, parseScript, type Reading } from '../../shell/parser.ts';
import type { For, If, List, ListItem, Node, SimpleCommand, While, Word } from '../../shell/syntax.ts';
import { comparedVariables, conditionOf, wordsThatCanVanish, writtenTerms } from '../../shell/test-words.ts';
import * as traps from '../../shell/traps.ts';
import { type Invocation, invocationOf, provenBy, settingOf } from './effects.ts';
import { Erases } from './erases.ts';
import { Flow, type Path } from './flow.ts';
import { HexNumbers } from './numbers.ts';

export interface Finding extends Warning {
  /** The file, or the variable of the board's environment. */
  readonly origin: string;
  readonly line: number;
}

/** A script, and where it stands. */
export interface Source {
  readonly origin: string;
  readonly firstLine: number;
  readonly text: ByteString;
  /** Values go into it when it is stored, so its text is not known well enough to find fault with. */
  readonly guessed?: boolean;
}

const RUN_BY_THE_BOARD = /^(preboot|(alt)?bootcmd|uenvcmd)$/;
const ONLY_READ = /^(echo|test|\[|itest|run|env (print|exists|export|delete|default)|showvar)$/;
const ENDINGS = /^(exit|reset|poweroff)$/;
/** Blocks and `run`s inside one another. */
const MAX_DEPTH = 200;

/** Walks a script in the order in which it would run, into the variables that it runs. */
export class Linter {
  readonly findings: Finding[] = [];
  /** Called for each command, in that order. */
  onCommand: ((invocation: Invocation, report: (warning: Warning) => void) => void) | undefined;
  readonly #flow: Flow;
  readonly #numbers: HexNumbers;
  readonly #erases = new Erases();
  /** The latest script in each variable, and every one that was ever stored. */
  readonly #stored = new Map<ByteString, Source>();
  readonly #unwalked = new Map<Source, ByteString>();
  readonly #effects = new Map<Source, Path>();
  readonly #everSet = new Set<ByteString>();
  #source: Source = { origin: '', firstLine: 1, text: '' };
  #callerKnown = true;
  #depth = 0;

  constructor(private readonly firmware: Firmware) {
    const { env, profile } = firmware;
    this.#flow = new Flow(
      (name) => name === '$?' || profile.bootFlowVariables.has(name) || env.get(name) !== undefined,
    );
    this.#numbers = new HexNumbers((name) => this.#stored.get(name)?.text ?? env.get(name));
  }

  script(source: Source, reading: Reading = 'by-line'): void {
    const outer = this.#source;
    this.#source = source;
    for (const { list, strays, fault, openQuote } of parseScript(source.text, reading)) {
      for (const found of fault ? [...strays, fault] : strays) this.#report(found.line, traps.syntaxError(found));
      if (openQuote) this.#report(openQuote, traps.openQuote);
      this.#list(list);
    }
    this.#source = outer;
  }

  store(name: ByteString, source: Source): void {
    this.#stored.set(name, source);
    this.#unwalked.set(source, name);
    this.#mark(name, source.text !== '');
  }

  /** Walks the stored scripts that nothing was seen to run. Whatever runs them may have set any variable first. */
  finish(): void {
    this.#callerKnown = false;
    const roots = [...this.#unwalked].filter(([, name]) => RUN_BY_THE_BOARD.test(name));
    for (const [source] of roots) this.#enter(source);
    for (const [source] of this.#unwalked) {
      if (this.#looksLikeScript(source.text)) this.#enter(source);
    }
  }

  #looksLikeScript(text: ByteString): boolean {
    const word = /^\s*(\S+)\s/.exec(text)?.[1] ?? '';
    const isCommand = findCommand(this.firmware.shell.commands, word)?.name === withoutSuffix(word);
    return /^(if|for|while|until|run|setenv)$/.test(word) || (isCommand && /[;&|]/.test(text));
  }

  #enter(source: Source): void {
    this.#unwalked.delete(source);
    if (!this.#effects.has(source) && this.#depth < MAX_DEPTH) {
      this.#effects.set(source, undefined);
      this.#depth++;
      const effects = this.#flow.branch(() => this.script(source, 'whole'), { returns: true });
      this.#effects.set(source, effects);
      this.#depth--;
    }
    for (const [name, set] of this.#effects.get(source) ?? []) this.#flow.mark(name, set);
  }

  #report(line: number, warning: Warning): void {
    const { origin, firstLine, guessed } = this.#source;
    if (!guessed) this.findings.push({ ...warning, origin, line: firstLine + line - 1 });
  }

  #mark(name: ByteString, set = true): void {
    this.#flow.mark(name, set);
    if (set) this.#everSet.add(name);
  }

  #list(items: List): void {
    this.#depth++;
    let start = 0;
    for (const [at, { separator }] of items.entries()) {
      if (separator !== ';' && at < items.length - 1) continue;
      this.#chain(items.slice(start, at + 1));
      start = at + 1;
    }
    this.#depth--;
  }

  /** Commands joined by `&&` and `||`. */
  #chain(items: readonly ListItem[]): void {
    const [first, ...rest] = items;
    if (first?.node) this.#node(first.node);
    if (!first || first.separator === ';') return;
    const turn = rest.find(({ separator }) => separator !== ';' && separator !== first.separator);
    if (turn?.node) this.#report(turn.node.line, traps.mixedChain(first.separator));
    const skipped = this.#flow.branch(() => this.#assume(first.node, first.separator === '||'));
    const taken = this.#flow.branch(() => {
      for (const [at, { node }] of rest.entries()) {
        this.#assume(items[at]?.node, items[at]?.separator === '&&');
        if (node) this.#node(node);
      }
    });
    this.#flow.join([skipped, taken]);
  }

  #assume(node: Node | undefined, success: boolean): void {
    if (node?.kind !== 'simple') return;
    for (const name of provenBy(invocationOf(this.firmware.shell.commands, node), success)) this.#flow.mark(name);
  }

  #assumeOf(condition: List, success: boolean): void {
    const items = condition.filter(({ node }) => node);
    if (!items.slice(0, -1).every(({ separator }) => separator === (success ? '&&' : '||'))) return;
    for (const { node } of items) this.#assume(node, success);
  }

  #node(node: Node): void {
    if (node.kind === 'simple') this.#simple(node);
    else if (node.kind === 'if') this.#if(node);
    else if (node.kind === 'for') this.#for(node);
    else this.#while(node);
  }

  #while({ kind, condition, body }: While): void {
    this.#list(condition);
    this.#optional(() => {
      this.#assumeOf(condition, kind === 'while');
      this.#list(body);
    });
  }

  #optional(walk: () => void): void {
    this.#flow.join([new Map(), this.#flow.branch(walk)]);
  }

  #if({ branches, otherwise }: If): void {
    const paths: Path[] = [];
    this.#list(branches[0]?.condition ?? []);
    const last = this.#flow.branch(() => {
      for (const [at, { condition, body }] of branches.entries()) {
        if (at > 0) this.#list(condition);
        const path = this.#flow.branch(() => {
          this.#assumeOf(condition, true);
          this.#list(body);
        });
        paths.push(path);
        this.#assumeOf(condition, false);
      }
      this.#list(otherwise);
    });
    this.#flow.join([...paths, last]);
  }

  #for({ line, variable, body, malformed }: For): void {
    if (malformed) this.#report(line, traps.syntaxError(MALFORMED_FOR));
    this.#optional(() => {
      if (variable?.literal !== undefined) this.#mark(variable.literal);
      this.#list(body);
    });
  }

  #simple(command: SimpleCommand): void {
    const { assignments, words, line } = command;
    for (const { parts, literal } of assignments) {
      const [name = ''] = String(parts[0]).split('=');
      this.#mark(name, literal !== `${name}=`);
    }
    const word = words[0]?.literal;
    const { commands } = this.firmware.shell;
    const { possibleCommands } = this.firmware.profile;
    if (word !== undefined && !findCommand(commands, word) && !possibleCommands.has(withoutSuffix(word))) {
      this.#report(line, traps.unknownCommand(commands, word));
    }
    const invocation = invocationOf(commands, command);
    this.onCommand?.(invocation, (warning) => this.#report(line, warning));
    const unerased = this.#erases.check(words);
    if (unerased) this.#report(line, unerased);
    this.#numbers.note(invocation, word ?? '');
    const { name = '', args } = invocation;
    const condition = conditionOf(name, args);
    if (condition) this.#condition(name, condition, line);
    else this.#apply(invocation);
  }

  #condition(command: string, condition: readonly Word[], line: number): void {
    const isSet = (name: ByteString): boolean =>
      this.#flow.isSet(name) || (!this.#callerKnown && this.#everSet.has(name));
    for (const word of wordsThatCanVanish(condition)) {
      const filled = word.parts.some((part) => typeof part === 'string' || part.fallback !== '' || isSet(part.name));
      if (!filled) this.#report(word.line, traps.emptyInTest(command, word, 'may be'));
    }
    if (command === 'itest') return;
    const maySplit = condition.some(({ literal, quoted }) => literal === undefined && !quoted);
    const texts = condition.map(({ source }) => source);
    if (condition.length > 1 && writtenTerms(condition).malformed && (!maySplit || texts.includes('=='))) {
      this.#report(line, traps.malformedTest(texts));
    }
    for (const compared of comparedVariables(condition)) {
      const warning = this.#numbers.check(compared);
      if (warning) this.#report(compared.word.line, warning);
    }
  }

  #apply(invocation: Invocation): void {
    const { name = '', args } = invocation;
    const setting = settingOf(invocation);
    if (setting) {
      this.store(setting.variable, this.#sourceOf(setting.value));
    } else if (name === 'run') {
      for (const { literal } of args) this.#run(literal);
    } else if (name === 'source') {
      this.#erases.assumeAll();
    } else if (ENDINGS.test(name)) {
      this.#flow.end();
    } else if (!ONLY_READ.test(name)) {
      // Many commands take the name of the variable that gets their result.
      for (const { literal } of args) {
        if (literal) this.#mark(literal);
      }
    }
  }

  /** `name` is undefined if a variable gives it. */
  #run(name: ByteString | undefined): void {
    const source = name === undefined ? undefined : this.#scriptIn(name);
    if (source) this.#enter(source);
    else this.#erases.assumeAll();
  }

  /** What the script last stored in a variable, or else what the board's environment has in it. */
  #scriptIn(name: ByteString): Source | undefined {
    const text = this.firmware.env.get(name);
    if (text !== undefined && !this.#stored.has(name)) this.#stored.set(name, { origin: name, firstLine: 1, text });
    return this.#stored.get(name);
  }

  #sourceOf(value: readonly Word[]): Source {
    const { origin, firstLine, guessed } = this.#source;
    return {
      origin,
      firstLine: firstLine + (value[0]?.line ?? 1) - 1,
      text: value.map(storedText).join(' '),
      guessed: guessed || value.some(({ literal }) => literal === undefined),
    };
  }
}

/** A word as `setenv` would store it, with its references standing in for their values. */
function storedText({ literal, parts }: Word): ByteString {
  if (literal !== undefined) return literal;
  return parts.map((part) => (typeof part === 'string' ? part.replaceAll('\\\n', ' ') : `\${${part.name}}`)).join('');
}
