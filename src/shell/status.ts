/** What a command returns to end the script that it stands in, as `exit` does. */
export class LeaveScript {
  constructor(
    /** Becomes `$?`. */
    readonly status: number,
  ) {}
}

/** How a command or a block ended: with a status, of which 0 is success, or by leaving its script. */
export type Completed = number | LeaveScript;

/** hush's own status for a command that it refuses to look up. `$?` shows it as 4294967295. */
export const REFUSED = -1;

export function statusOf(completed: Completed): number {
  return typeof completed === 'number' ? completed : completed.status;
}
