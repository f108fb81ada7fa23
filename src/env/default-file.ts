import type { ByteString } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import type { Variable } from '../profile/profile.ts';

/** What a terminal capture has around the variables: a prompt with its command, and the closing summary. */
const FRAME = /^(\S{0,40}[>#] *((printenv|print|pri|env print)( -a)?)?\s*|Environment size: \d+\/\d+ bytes\s*)$/;
const ESCAPES = /\x1b\[[\d;?]*[A-Za-z]/g;

/**
 * Reads a build's `u-boot-initial-env`, or `printenv` output pasted from a terminal. Only `printenv` doubles
 * backslashes, so they are halved only in text that shows its prompt or summary. `name` is for error messages.
 */
export function parseDefaultEnv(text: ByteString, name: string): Variable[] {
  const lines = text.replace(ESCAPES, '').split('\n');
  const pasted = lines.some((line) => FRAME.test(line));
  const variables = new Map<ByteString, ByteString>();
  for (let index = 0; index < lines.length; index++) {
    let line = (lines[index] ?? '').replace(/^[ \t]+/, '');
    if (line === '' || line.startsWith('#') || FRAME.test(line)) continue;
    const equals = line.indexOf('=');
    if (equals < 1 || line.includes('\0')) {
      throw new BoardError(`${name}:${index + 1}: expected name=value; if a terminal wrapped this line, join it again`);
    }
    while (endsInEscape(lines[index] ?? '') && index + 1 < lines.length) {
      index++;
      line = `${line.slice(0, -1)}\n${lines[index]}`;
    }
    const value = line.slice(equals + 1);
    if (value !== '') variables.set(line.slice(0, equals), pasted ? value.replaceAll('\\\\', '\\') : value);
  }
  return [...variables];
}

function endsInEscape(line: ByteString): boolean {
  let count = 0;
  while (line[line.length - 1 - count] === '\\') count++;
  return count % 2 === 1;
}
