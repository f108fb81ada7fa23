// The traps of hush, in the words that `--warn` and `sandbox lint` both use.
import type { ByteString } from '../../lib/bytes.ts';
import type { Warning } from '../../lib/events.ts';
import { commandsStartingWith, withoutSuffix } from './command-table.ts';
import type { Declaration } from './declaration.ts';
import type { SyntaxFault, Word } from './syntax.ts';

export const BYTE_ORDER_MARK = '\xef\xbb\xbf';

export const syntaxError = ({ message, fix }: Omit<SyntaxFault, 'line'>): Warning => ({
  rule: 'syntax-error',
  message,
  fix,
});

export const openQuote: Warning = {
  rule: 'syntax-error',
  message: 'a " is never closed, so the rest of the script becomes part of one word',
  fix: 'close it',
};

export function emptyInTest(command: string, { source }: Word, certainty: 'is' | 'may be'): Warning {
  const effect = command === 'itest' ? 'fails' : 'can succeed by mistake';
  return {
    rule: 'empty-in-test',
    message: `${source} ${certainty} empty and is not quoted, so ${command} loses an argument and ${effect}`,
    fix: `quote it: "${source}"`,
  };
}

export function malformedTest(args: readonly ByteString[]): Warning {
  return {
    rule: 'malformed-test',
    message: `test cannot read '${args.join(' ')}' as a condition, so its result means nothing`,
    fix: args.includes('==') ? 'write = in place of ==' : "quote each value, and see 'help test' for the operators",
  };
}

export function mixedChain(first: '&&' | '||'): Warning {
  return {
    rule: 'and-or-chain',
    message:
      first === '&&'
        ? "in 'a && b || c' hush skips c too when a fails"
        : "in 'a || b && c' hush skips c too when a succeeds",
    fix: first === '&&' ? 'write: if a; then b; else c; fi' : 'write: if a || b; then c; fi',
  };
}

export const hexAsDecimal = ({ source }: Word, name: ByteString, reason: string): Warning => ({
  rule: 'hex-as-decimal',
  message: `${source} is hexadecimal (${reason}), but test reads it as decimal`,
  fix: `write 0x\${${name}}, or compare with itest`,
});

export function unknownCommand(commands: readonly Declaration[], word: ByteString): Warning {
  const prefix = withoutSuffix(word);
  const candidates = prefix === '' ? [] : commandsStartingWith(commands, prefix).map(({ name }) => name);
  const rule = 'unknown-command';
  if (candidates.length > 1) {
    return { rule, message: `'${word}' could be ${candidates.join(', ')}`, fix: 'spell it out' };
  }
  const stub = /^[\w-]+$/.test(prefix) ? `; if your board has it, add --stub ${prefix}` : '';
  return { rule, message: `unknown command '${word}'`, fix: `check the spelling${stub}` };
}

export const hiddenLocal = (name: ByteString): Warning => ({
  rule: 'hidden-local',
  message: `the environment has a variable '${name}' too, so $${name} does not give the local one`,
  fix: `use another name, or delete it first: setenv ${name}`,
});

export const scriptWithCr: Warning = {
  rule: 'script-crlf',
  message: 'the script has CR line ends, and hush takes a CR for part of the last word of its line',
  fix: 'save it with LF line ends before mkimage wraps it',
};

export const scriptWithMark: Warning = {
  rule: 'script-bom',
  message: 'the script begins with a byte-order mark, which hush takes for part of the first command',
  fix: 'save it without a byte-order mark before mkimage wraps it',
};
