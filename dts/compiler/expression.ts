import type { Scanner } from './scanner.ts';

type Operator = readonly [precedence: number, apply: (a: bigint, b: bigint) => bigint | boolean];

const shiftsOut = (count: bigint): boolean => count < 0n || count > 63n;

const OPERATORS: Record<string, Operator> = {
  '||': [1, (a, b) => a !== 0n || b !== 0n],
  '&&': [2, (a, b) => a !== 0n && b !== 0n],
  '|': [3, (a, b) => a | b],
  '^': [4, (a, b) => a ^ b],
  '&': [5, (a, b) => a & b],
  '==': [6, (a, b) => a === b],
  '!=': [6, (a, b) => a !== b],
  '<': [7, (a, b) => a < b],
  '>': [7, (a, b) => a > b],
  '<=': [7, (a, b) => a <= b],
  '>=': [7, (a, b) => a >= b],
  '<<': [8, (a, b) => (shiftsOut(b) ? 0n : a << b)],
  '>>': [8, (a, b) => (shiftsOut(b) ? 0n : a >> b)],
  '+': [9, (a, b) => a + b],
  '-': [9, (a, b) => a - b],
  '*': [10, (a, b) => a * b],
  '/': [10, (a, b) => a / b],
  '%': [10, (a, b) => a % b],
};

const OPERATOR = /\|\||&&|<<|>>|[=!<>]=|[|^&<>+*/%-]/y;
const WORD = /\w+/y;
const NUMBER = /^(?:(0[xX][0-9a-fA-F]+|[1-9]\d*)|(0[0-7]*))[uU]?[lL]{0,2}$/;

/** C's integer expressions in 64 bits: unsigned in a devicetree, signed in `#if`. */
export class ExpressionReader {
  constructor(
    private readonly scanner: Scanner,
    private readonly signed = false,
  ) {}

  /** A number, a character or an expression in parentheses. `wanted` is for the error message. */
  primary(wanted = 'a number'): bigint {
    const { scanner } = this;
    const start = scanner.position;
    if (scanner.accept('(')) {
      const value = this.expression();
      scanner.expect(')');
      return value;
    }
    if (scanner.sees("'")) {
      const character = scanner.quoted("'");
      if (character.length !== 1) throw scanner.error(start, 'a character literal must hold exactly one byte');
      return BigInt(character.charCodeAt(0));
    }
    const word = scanner.match(WORD);
    if (!word) throw scanner.unexpected(wanted);
    const digits = NUMBER.exec(word);
    if (!digits) throw scanner.error(start, `'${word}' is ${/^\d/.test(word) ? 'not a number' : 'not defined'}`);
    const value = BigInt(digits[1] ?? `0o${digits[2]}`);
    if (value >> 64n) throw scanner.error(start, `${word} does not fit in 64 bits`);
    return value;
  }

  expression(): bigint {
    return this.scanner.nested(() => {
      const condition = this.#binary(1);
      if (!this.scanner.accept('?')) return condition;
      const ifTrue = this.expression();
      this.scanner.expect(':');
      const ifFalse = this.expression();
      return condition ? ifTrue : ifFalse;
    });
  }

  #binary(lowestPrecedence: number): bigint {
    const { scanner } = this;
    let left = this.#unary();
    for (;;) {
      const start = scanner.position;
      const symbol = scanner.peek(OPERATOR) ?? '';
      const operator = OPERATORS[symbol];
      if (!operator) return left;
      const [precedence, apply] = operator;
      if (precedence < lowestPrecedence) return left;
      scanner.accept(symbol);
      const right = this.#binary(precedence + 1);
      if (right === 0n && (symbol === '/' || symbol === '%')) throw scanner.error(start, 'division by zero');
      left = this.#wrap(apply(left, right));
    }
  }

  #unary(): bigint {
    const symbol = this.scanner.match(/[-~!]/y);
    if (!symbol) return this.primary();
    const value = this.scanner.nested(() => this.#unary());
    if (symbol === '-') return this.#wrap(-value);
    if (symbol === '~') return this.#wrap(~value);
    return this.#wrap(value === 0n);
  }

  #wrap(value: bigint | boolean): bigint {
    return this.signed ? BigInt.asIntN(64, BigInt(value)) : BigInt.asUintN(64, BigInt(value));
  }
}
