import { MiB } from '../../lib/numbers.ts';

/** Scripts that run one another, through `run`, `source` or any other command. */
export const MAX_CALL_DEPTH = 256;
/** Blocks inside one another, in one script. */
export const MAX_NESTING = 100;
export const MAX_SCRIPT_SIZE = MiB;
/** One command after expansion, and one value made by `setexpr`. */
const MAX_VALUE_SIZE = MiB;

/** Stops every running script, where a board would run out of stack or memory. The outermost one prints it. */
export class LimitReached {
  constructor(readonly message: string) {}
}

export function checkValueSize(size: number): void {
  if (size > MAX_VALUE_SIZE) throw new LimitReached(`a command or value grew past ${MAX_VALUE_SIZE / MiB} MiB`);
}
