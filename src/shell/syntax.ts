import type { ByteString } from '../../lib/bytes.ts';

/** `$name`, `$?` or `${name:-fallback}`. */
export interface Reference {
  readonly name: ByteString;
  readonly operator: '-' | '=' | '+' | undefined;
  readonly fallback: ByteString;
}

export interface Word {
  /** Text, with its quotes and backslashes already removed, and the references between. */
  readonly parts: readonly (ByteString | Reference)[];
  /** All of its text, if it holds no reference. */
  readonly literal: ByteString | undefined;
  /** A quote anywhere in a word protects all of it in the second parse. */
  readonly quoted: boolean;
  /** Whether its own text has nothing that the second parse would act on. */
  readonly inert: boolean;
  /** As it stands in the script. */
  readonly source: ByteString;
  readonly line: number;
}

export interface SimpleCommand {
  readonly kind: 'simple';
  readonly line: number;
  /** The leading `name=value` words. */
  readonly assignments: readonly Word[];
  readonly words: readonly Word[];
  /** The texts of `words`. Undefined if they hold a reference, and so are parsed twice. */
  readonly literals: readonly ByteString[] | undefined;
}

export interface Branch {
  readonly condition: List;
  readonly body: List;
}

export interface If {
  readonly kind: 'if';
  readonly line: number;
  readonly branches: readonly Branch[];
  readonly otherwise: List;
}

export interface While extends Branch {
  readonly kind: 'while' | 'until';
  readonly line: number;
}

export interface For {
  readonly kind: 'for';
  readonly line: number;
  readonly variable: Word | undefined;
  readonly items: readonly Word[];
  readonly body: List;
  /** hush finds fault with the head of a `for` only when it comes to run it. */
  readonly malformed: boolean;
}

export type Node = SimpleCommand | If | While | For;

/** A newline counts as `;`. */
export type Separator = ';' | '&&' | '||';

/** A command or a block, and what follows it. */
export interface ListItem {
  /** Empty items are kept, because one ends the skipping that `&&` or `||` began. */
  readonly node: Node | undefined;
  readonly separator: Separator;
}

export type List = readonly ListItem[];

export interface SyntaxFault {
  readonly line: number;
  readonly message: string;
  readonly fix: string;
  /** Nothing is wrong but that the text ends inside a block. */
  readonly blockLeftOpen?: boolean;
}

/** What hush reads before it runs any of it: a line, with those that its quotes and blocks pull in. */
export interface Statement {
  readonly list: List;
  readonly fault: SyntaxFault | undefined;
  /** Misplaced keywords that a separator follows at once. hush says `syntax error`, drops them, and runs the rest. */
  readonly strays: readonly SyntaxFault[];
  /** The text ran out first, so the prompt would ask for another line. */
  readonly unfinished: boolean;
  /** The line of a `"` that was never closed, which hush lets pass. */
  readonly openQuote: number | undefined;
}

function listsOf(node: Node): List[] {
  if (node.kind === 'simple') return [];
  if (node.kind === 'for') return [node.body];
  if (node.kind !== 'if') return [node.condition, node.body];
  return [...node.branches.flatMap(({ condition, body }) => [condition, body]), node.otherwise];
}

/** Every node of a list, and those inside them, in the order of the text. */
export function* nodesOf(list: List): Generator<Node> {
  for (const { node } of list) {
    if (!node) continue;
    yield node;
    for (const inner of listsOf(node)) yield* nodesOf(inner);
  }
}

export function referencesOf(word: Word): Reference[] {
  return word.parts.filter((part) => typeof part !== 'string');
}
