import { BoardError } from '../../../lib/errors.ts';
import { repeatedFlag, switchFlag } from '../../board/options/flag.ts';
import { TRACE_CHANNELS, trace, warn } from '../../tools/trace.ts';
import { defineFlags } from '../flag-group.ts';

export const traceFlags = defineFlags({
  title: 'Seeing why',
  flags: {
    trace: repeatedFlag(`Show on standard error what happens: all, or some of ${TRACE_CHANNELS.join(',')}`),
    warn: switchFlag('Explain on standard error the traps that the run steps in'),
  },
  options(values) {
    // Before the board is put together, which may create files.
    channelsOf(values.trace);
    return {};
  },
  attach(values, { board, port }) {
    const say = (line: string): void => {
      port.flush();
      process.stderr.write(`${line}\n`, 'latin1');
    };
    trace(board, channelsOf(values.trace), say);
    if (values.warn) warn(board, say);
    return {};
  },
});

function channelsOf(lists: readonly string[] = []): string[] {
  const names = lists.flatMap((list) => list.split(',')).flatMap((name) => (name === 'all' ? TRACE_CHANNELS : name));
  const unknown = names.find((name) => !TRACE_CHANNELS.includes(name));
  if (unknown === undefined) return names;
  throw new BoardError(`--trace cannot be '${unknown}': choose all, or some of ${TRACE_CHANNELS.join(',')}`);
}
