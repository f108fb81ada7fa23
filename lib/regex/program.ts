import type { ByteSet, Choices, Term } from './syntax.ts';

/** A linked list. A chain inside an instruction ends on its own, so what follows cannot undo its choices. */
export type Chain = Instruction | undefined;

export type Instruction = { readonly next: Chain } & (
  | { readonly kind: 'byte'; readonly set: ByteSet }
  | { readonly kind: 'start' | 'end' }
  | { readonly kind: 'open' | 'close'; readonly group: number }
  | { readonly kind: 'either'; readonly chains: readonly Chain[] }
  | Loop
);

export interface Loop {
  readonly kind: 'loop';
  readonly body: Chain;
  readonly lazy: boolean;
  readonly atLeastOnce: boolean;
  readonly next: Chain;
}

export function compile(choices: Choices, next?: Chain): Chain {
  const chain = (terms: readonly Term[], last?: Chain): Chain =>
    terms.reduceRight((rest, term) => link(term, rest), last);
  return choices.length === 1
    ? chain(choices[0] ?? [], next)
    : { kind: 'either', chains: choices.map((terms) => chain(terms)), next };
}

function link(term: Term, next: Chain): Instruction {
  if (term.kind === 'group') {
    return {
      kind: 'open',
      group: term.number,
      next: compile(term.choices, { kind: 'close', group: term.number, next }),
    };
  }
  if (term.kind !== 'repeat') return { ...term, next };
  const body = link(term.term, undefined);
  if (term.count === '?') return { kind: 'either', chains: [body, undefined], next };
  return { kind: 'loop', body, lazy: term.lazy, atLeastOnce: term.count === '+', next };
}
