import type { ByteString } from '../../lib/bytes.ts';
import type { Environment } from '../env/environment.ts';

/** An escaped character, text in single quotes (which stays as it is, quotes included), `${name}` or `$(name)`. */
const SPECIAL = /\\(.?)|'[^']*'?|\$\{([^})]*)[})]|\$\(([^})]*)[})]/gs;

/** Replaces `${name}` and `$(name)`, once, outside the shell: in `bootargs` and in an extlinux `append`. */
export function substituteVariables(text: ByteString, env: Environment): ByteString {
  return text.replace(SPECIAL, (whole, escaped?: string, braced?: string, bracketed?: string) => {
    if (escaped !== undefined) return escaped;
    const name = braced ?? bracketed;
    if (name === undefined) return whole;
    return env.get(name) ?? '';
  });
}
