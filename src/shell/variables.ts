import type { ByteString } from '../../lib/bytes.ts';
import { defineSlot } from '../../lib/slots.ts';

/** What the shell remembers from one command to the next. */
export interface ShellState {
  /** In the order in which they were made. */
  readonly locals: Map<ByteString, ByteString>;
  /** `$?` */
  status: number;
  /** What Enter on an empty line runs again. */
  repeatLine: ByteString | undefined;
}

export const SHELL_STATE = defineSlot<ShellState>(() => ({
  locals: new Map([['HUSH_VERSION', '0.01']]),
  status: 0,
  repeatLine: undefined,
}));

/** `assignment` is `name=value`. An empty value deletes. */
export function assignLocal({ locals }: ShellState, assignment: ByteString): void {
  const equals = assignment.indexOf('=');
  const name = assignment.slice(0, equals);
  const value = assignment.slice(equals + 1);
  if (value === '') locals.delete(name);
  else locals.set(name, value);
}
