import type { List, ListItem, Node, Separator } from './syntax.ts';
import type { TrapWatch } from './trap-watch.ts';
import { mixedChain } from './traps.ts';

/** Picks the nodes of a list that run, as its `&&` and `||` decide. */
export class ListCursor {
  #index = 0;
  /** What follows the node that was picked last. */
  #separator: Separator = ';';

  constructor(
    private readonly list: List,
    private readonly traps: TrapWatch,
  ) {}

  /** The node to run next, given the status of the one before it. Undefined at the end of the list. */
  next(status: number | undefined): Node | undefined {
    const skipsRest = status === 0 ? '||' : '&&';
    if (this.#separator === skipsRest) this.#skipChain(skipsRest);
    for (let item = this.#take(); item; item = this.#take()) {
      if (!item.node) continue;
      this.#separator = item.separator;
      return item.node;
    }
    return undefined;
  }

  /** Once `&&` or `||` skips an item, it skips all up to the next `;`, where sh would look at each operator. */
  #skipChain(operator: '&&' | '||'): void {
    for (let item = this.#take(); item && item.separator !== ';'; item = this.#take()) {
      if (item.separator !== operator) this.traps.warn(mixedChain(operator));
    }
  }

  #take(): ListItem | undefined {
    return this.#index < this.list.length ? this.list[this.#index++] : undefined;
  }
}
