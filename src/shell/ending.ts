export type EndReason = 'poweroff' | 'reset' | 'handoff';

/** Thrown through the shell to end a run. It is no `Error`: only the board's owner catches it. */
export class RunEnded {
  constructor(readonly reason: EndReason) {}
}
