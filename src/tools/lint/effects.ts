import type { ByteString } from '../../../lib/bytes.ts';
import { findCommand, findSubcommand } from '../../shell/command-table.ts';
import type { Declaration } from '../../shell/declaration.ts';
import { referencesOf, type SimpleCommand, type Word } from '../../shell/syntax.ts';
import { conditionOf, type WrittenTerm, writtenTerms } from '../../shell/test-words.ts';

/** A command of a script, as far as it can be told without running it. */
export interface Invocation {
  /** In full, with the subcommand: `env set` for `setenv`. Undefined if a variable gives it. */
  readonly name: string | undefined;
  readonly args: readonly Word[];
}

const ALIASES = new Map([
  ['setenv', 'env set'],
  ['printenv', 'env print'],
  ['env run', 'run'],
]);

export function invocationOf(commands: readonly Declaration[], { words: [first, ...rest] }: SimpleCommand): Invocation {
  if (first?.literal === undefined) return { name: undefined, args: rest };
  const command = findCommand(commands, first.literal);
  const word = rest[0]?.literal;
  const subcommand = command && word !== undefined ? findSubcommand(command, word) : undefined;
  const name = `${command?.name ?? first.literal}${subcommand ? ` ${subcommand.name}` : ''}`;
  return { name: ALIASES.get(name) ?? name, args: subcommand ? rest.slice(1) : rest };
}

/** The variable and the value of a `setenv`. */
export function settingOf({ name, args }: Invocation): { variable: ByteString; value: readonly Word[] } | undefined {
  if (name !== 'env set') return undefined;
  const [variable, ...value] = args[0]?.literal === '-f' ? args.slice(1) : args;
  return variable?.literal === undefined ? undefined : { variable: variable.literal, value };
}

/** The variables that must have a value if the command ended this way. */
export function provenBy({ name, args }: Invocation, success: boolean): ByteString[] {
  if (name === 'env exists' || name === 'env print') return success ? args.flatMap(({ literal }) => literal ?? []) : [];
  const condition = name === 'itest' ? undefined : conditionOf(name, args);
  const { terms } = writtenTerms(condition ?? []);
  const allDecided = terms.slice(1).every(({ joiner }) => joiner === (success ? '-a' : '-o'));
  return allDecided ? terms.flatMap((term) => provenByTerm(term, success !== term.negated)) : [];
}

function provenByTerm({ operator, operands }: WrittenTerm, holds: boolean): ByteString[] {
  const word = operands.find(({ literal }) => literal === undefined);
  const [reference, another] = word ? referencesOf(word) : [];
  if (!word || !reference || another) return [];
  if (operator === '-n') return holds ? [reference.name] : [];
  if (operator === '-z') return holds ? [] : [reference.name];
  const other = operands.find(({ literal }) => literal !== undefined)?.literal;
  if (other === undefined || (operator !== '=' && operator !== '!=')) return [];
  // The variable has a value if the comparison came out otherwise than it would without one.
  const wasEqual = operator === '=' ? holds : !holds;
  const equalWhenEmpty = word.parts.filter((part) => typeof part === 'string').join('') === other;
  return wasEqual === equalWhenEmpty ? [] : [reference.name];
}
