import type { ByteString } from '../../lib/bytes.ts';
import type { Environment } from '../env/environment.ts';

/** A backslash takes the next character as it is, and single quotes keep all that they enclose, and themselves. */
const SPECIAL = /\\(.?)|'[^']*'?|\$\{([^})]*)[})]|\$\(([^})]*)[})]/gs;

/** Replaces `${name}` and `$(name)`, once, outside the shell: in `bootargs` and in an extlinux `append`. */
export function substituteVariables(text: ByteString, env: Environment): ByteString {
  return text.replace(SPECIAL, (whole, escaped?: string, braced?: string, bracketed?: string) => {
    const name = braced ?? bracketed;
    return escaped ?? (name === undefined ? whole : (env.get(name) ?? ''));
  });
}
