import type { ByteSet, Choices, Term } from './syntax.ts';

export type Instruction =
  | { readonly op: 'byte'; readonly set: ByteSet; readonly next: number }
  | { readonly op: 'start' | 'end'; readonly next: number }
  | { readonly op: 'mark'; readonly slot: number; readonly next: number }
  | { readonly op: 'fork'; readonly next: number; readonly otherwise: number }
  | { readonly op: 'accept' };

export function compile(choices: Choices): { code: Instruction[]; entry: number } {
  const code: Instruction[] = [{ op: 'accept' }];
  const emit = (instruction: Instruction): number => code.push(instruction) - 1;
  const anyOf = (options: Choices, next: number): number =>
    options
      .map((terms) => terms.reduceRight((following, term) => one(term, following), next))
      .reduceRight((otherwise, first) => emit({ op: 'fork', next: first, otherwise }));
  const one = (term: Term, next: number): number => {
    if (term.kind === 'byte') return emit({ op: 'byte', set: term.set, next });
    if (term.kind === 'group') {
      const inside = anyOf(term.choices, emit({ op: 'mark', slot: term.number * 2 + 1, next }));
      return emit({ op: 'mark', slot: term.number * 2, next: inside });
    }
    if (term.kind !== 'repeat') return emit({ op: term.kind, next });
    const fork = emit({ op: 'accept' });
    const body = one(term.term, term.count === '?' ? next : fork);
    code[fork] = term.lazy ? { op: 'fork', next, otherwise: body } : { op: 'fork', next: body, otherwise: next };
    return term.count === '+' ? body : fork;
  };
  return { code, entry: one({ kind: 'group', number: 0, choices }, 0) };
}
