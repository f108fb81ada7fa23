import { describe, expect, test } from 'vitest';
import { BoardError } from '../../lib/errors.ts';
import { testWith } from '../support/tools.ts';
import { compile, expectSameAsDtc } from './dtc.ts';

const SOURCES = {
  constants: String.raw`
#define A 1 // one
#  define B (A + /* two
   lines */ 2)
#define LONG 1 \
  2
#define TEXT "A // B"
#define self self
#define EMPTY
#define NAME node
#define URL "http://x" /* "quoted */
/ { a = <A B LONG EMPTY 0xA>, TEXT, "A", URL; self; x-A,A; NAME@A { };
#undef A
#define A 5
  n { b = <B>; }; };`,
  'macros with arguments': `
#define PIN(bank, n) (((bank) - 'A') * 32 + (n))
#define ID(x) x
#define NONE() 7
#define CAT(a, b) a ## b
#define STR(x) #x
#define SPACED(x) # x
#define XSTR(x) STR(x)
#define ALL(first, ...) first, <__VA_ARGS__>
#define ALIAS ID
#define TEN 10
#define NODE(n) l##n: node##n { reg = <n>; }
/ { a = <PIN('B', ID(ID(3))) NONE() CAT(1, 2) CAT(T, EN) CAT(, 3) CAT(4, ) ALIAS(8) ID(1)ID(2) PIN /* c */ (
  'A', // why
  (1 + 2))>;
  b = STR(TEN), XSTR(TEN), STR( a  "b" ), SPACED(c), ID("x, )"); c = ALL("s", 1 2); d = ALL("t"); ID; e = <&l1>; NODE(1); };`,
  conditions: `
#define TWO 2
/ {
#ifdef TWO
  a;
# if TWO > 2
  b;
# elif defined(TWO) && !defined NOPE && UNKNOWN == 0 && -1 < 0
  c;
# elif 1
  d;
# else
  e;
# endif
#else
# if (((
#  error never
# else
#  include "missing"
# endif
  don't mind this
#endif /* TWO */
#ifndef TWO
  f;
#endif
/*
#error in a comment
*/
  #address-cells = <1>;
};`,
};

describe('the same blob as cpp and dtc', () => {
  for (const [name, source] of Object.entries(SOURCES)) {
    testWith('cpp', 'dtc')(name, () => expectSameAsDtc(`/dts-v1/;${source}`, { cpp: true }));
  }

  testWith('cpp', 'dtc')('includes, with guards and other line ends', () => {
    const files = {
      'include/dt-bindings/gpio.h': '\ufeff#ifndef GPIO_H\r\n#define GPIO_H\r\n#define LOW 1\r\n#endif',
      'sub/soc.dtsi': '#pragma once\n#include <dt-bindings/gpio.h>\n#include "near.h"\n/ { a = <LOW NEAR>; };',
      'sub/near.h': '#define NEAR 2 // no newline',
    };
    const source = `/dts-v1/;
#define SOC "sub/soc.dtsi"
#include SOC
/ { a = <0>; };
#include "sub/soc.dtsi"
#include <dt-bindings/gpio.h>
/ { b = <LOW>; };`;
    expectSameAsDtc(source, { files, cpp: true });
  });
});

test('the caller can define macros', () => {
  const tree = compile('/dts-v1/; / { a = <SIZE>; };', { defines: new Map([['SIZE', '(4 * 4)']]) });
  expect(tree.root.u32('a')).toBe(16);
});

test.each([
  ['#include "gone.h"', 'a.dts:1:1: cannot find gone.h in . or include'],
  ['#include gone.h', 'a.dts:1:1: #include needs "file" or <file>'],
  ['#include "self.h"', 'self.h:1:1: too many includes: does self.h include itself?'],
  ['#include "bad.h"', "bad.h:2:3: expected '/dts-v1/;', found 'oops'"],
  ['\n #ifdef A', 'a.dts:2:2: this condition has no #endif'],
  ['#endif', 'a.dts:1:1: #endif without #if'],
  ['#if 1\n#else\n#elif 1\n#endif', 'a.dts:3:1: #elif after #else'],
  ['#if 1 1\n#endif', "a.dts:1:1: #if: expected an operator, found '1'"],
  ['#ifdef\n#endif', 'a.dts:1:1: #ifdef needs a name'],
  ['#define 1', 'a.dts:1:1: #define needs a name, as in NAME or NAME(a, b)'],
  ['#error no such board', 'a.dts:1:1: #error no such board'],
  ['#define F(a, b) a\n  F(1)', 'a.dts:2:3: F takes 2 arguments, not 1'],
  ['#define F(a) a\nF(1', 'a.dts:2:1: the arguments of F have no closing parenthesis'],
  ['#define A (1 + B)\n/dts-v1/; / { a = <A>; };', "a.dts:2:20: 'B' is not defined"],
  ['#define A 1000\n/dts-v1/; / { a = <A /* */ B>; };', "a.dts:2:28: 'B' is not defined"],
  ['# 40 "real.dts" 2\n\n oops', "real.dts:41:2: expected '/dts-v1/;', found 'oops'"],
])('error in %j', (source, message) => {
  const files = { 'self.h': '#include "self.h"', 'bad.h': '\n  oops' };
  const read = (path) => files[path] && Buffer.from(files[path]);
  expect(() => compile(source, { read })).toThrow(new BoardError(message));
});

test('macros that grow without bound are refused', () => {
  const doubling = Array.from({ length: 40 }, (_, at) => `#define M${at} M${at + 1} M${at + 1}\n`).join('');
  expect(() => compile(`${doubling}M0`)).toThrow(/^a.dts:41:1: macros expand to more than/);
  expect(() => compile(`#define F(x) x\n${'F('.repeat(300)}${')'.repeat(300)}`)).toThrow('nest more than 256 deep');
});
