import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { writeBlob } from '../../dts/blob.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { testWith } from '../support/tools.ts';
import { expression, treeSource } from './arbitraries.ts';
import { compile, expectSameAsDtc, expectSameBlob } from './dtc.ts';

const SOURCES = {
  'every kind of value': String.raw`/dts-v1/; / {
    empty; none = <>, []; text = "a", "", "\a\b\t\n\v\f\r\\\"\101\x41\x4\0\400\q", "// /* é";
    cells = <0 010 0x10 10U 1UL (-1) 'a' '\'' '\0'>; bytes = [00 a1b2 FF], "x", <1>;
    sized = /bits/ 8 <1 (-1) 255>, /bits/ 16 <0xffff>, /bits/ 64 <0x123456789abcdef0 (1 << 64)>;
    marked = a: <b: 1 c:> d:, e: [f: 00 g:] h:; i: labelled = /* c */ "two
    lines"; // c
    \escaped; #if-cells = <1>;
    #line-cells = <2>;
  };`,
  'reservations and the boot CPU': `/dts-v1/; /memreserve/ 0x1000 (2 * 8); r: /memreserve/ 0xffffffffffff0000 1;
    / { cpus { cpu@5 { reg = <5>; }; cpu@0 { reg = <0>; }; }; };`,
  'phandles around written ones': `/dts-v1/; / { uses = <&d &c &{/a} &b &e>, &c, <&d>, &{/};
    a { phandle = <2>; }; b: b { linux,phandle = <1>; }; c: c { x; }; d: d { phandle = <&d>; y; }; e: f: e { }; };`,
  'merging and deleting': `/dts-v1/; / { a = <1>; b; c; n: n { x; m: m { y; }; }; o { }; p: p { }; };
    / { /delete-property/ a; b = "new"; /delete-node/ n; }; / { d; a = <2>; n { z; m { }; }; };
    /delete-node/ &p; q: &{/o} { r; }; &q { s; s = <1>; }; / { t: u: o { }; };`,
  'nodes that only a reference keeps': `/dts-v1/; / { x = <&a>; y = &b; /omit-if-no-ref/ a: a { }; b: /omit-if-no-ref/ b { };
    /omit-if-no-ref/ c { z = <&e>; }; d: d { }; e: e { }; }; /omit-if-no-ref/ &d;`,
  'a redundant name property': '/dts-v1/; / { a@1 { name = "a"; x; }; };',
  'a plugin': `/dts-v1/; /plugin/; &bus { a: a { x = <1 &gpio &b &gpio>; y = &b; b: b { z = <&a>; }; }; };
    &{/chosen} { c = <&b>; }; &a { later; }; &bus { more; }; / { fragment@9 { target = <&other>; __overlay__ { }; }; };`,
};

describe('the same blob as dtc', () => {
  for (const [name, source] of Object.entries(SOURCES)) {
    testWith('dtc')(name, () => {
      expectSameAsDtc(source);
      expectSameAsDtc(source, { symbols: true });
    });
  }

  testWith('dtc')('a whole board', () => expectSameAsDtc(readFileSync('test/conformance/board.dts')));

  testWith('dtc')('included source and binary files', () => {
    const files = {
      'sub/b.dtsi': '/dts-v1/; / { whole = /incbin/("data"); /include/ "c.dtsi" };',
      'sub/c.dtsi': 'part = /incbin/("data", 1, (1 + 1)), /incbin/("data", 3, 100);',
      'sub/data': Buffer.from([0, 0xff, 13, 10, 0x80]),
    };
    expectSameAsDtc('/dts-v1/;\n/include/ "sub/b.dtsi"\n/ { last; };', { files });
  });

  testWith('dtc')('generated expressions', () => {
    const properties = fc.sample(expression, 600).map((text, index) => `p${index} = /bits/ 64 <(${text})>;`);
    expectSameAsDtc(`/dts-v1/; / {\n${properties.join('\n')}\n};`);
  });

  testWith('dtc')('generated trees and plugins, refused where dtc refuses them', () => {
    const runs = Number(process.env.RUNS ?? 100);
    let accepted = 0;
    const compare = (source, symbols) => {
      const theirs = spawnSync('dtc', ['-q', ...(symbols ? ['-@'] : []), '-I', 'dts', '-O', 'dtb'], { input: source });
      const ours = attempt(() => writeBlob(compile(source, { symbols })));
      expect(ours instanceof BoardError, `${theirs.stderr}${ours.message}`).toBe(theirs.status !== 0);
      if (theirs.status !== 0) return;
      expectSameBlob(ours, theirs.stdout);
      accepted++;
    };
    fc.assert(fc.property(fc.oneof(treeSource(), treeSource({ plugin: true })), fc.boolean(), compare), {
      numRuns: runs,
    });
    expect(accepted).toBeGreaterThan(runs / 2);
  });
});

describe('errors', () => {
  test.each([
    ['a = <1>\n  b;', "2:8: expected ';', found 'b'"],
    ['a = <FOO>;', "2:6: 'FOO' is not defined"],
    ['a = <09>;', "2:6: '09' is not a number"],
    ['a = <0x100000000>;', '2:6: 0x100000000 does not fit in 32 bits'],
    ['a = <0x10000000000000000>;', '2:6: 0x10000000000000000 does not fit in 64 bits'],
    ['a = /bits/ 7 <1>;', '2:12: /bits/ must be 8, 16, 32 or 64'],
    ['a = /bits/ 8 <&x>;', '2:15: a reference needs 32-bit cells'],
    ['a = <(1 / 0)>;', '2:9: division by zero'],
    ["a = <'ab'>;", '2:6: a character literal must hold exactly one byte'],
    ['a = [123];', "2:8: expected two hexadecimal digits or ']', found '3'"],
    ['a = "open;', '2:5: the closing " is missing'],
    ['a = "\\xg";', '2:6: \\x needs a hexadecimal digit'],
    ['a = 1;', `2:5: expected a value: "text", <cells>, [bytes] or &label, found '1'`],
    ['a = "\xc3\xa9", <&nope>;', "2:11: no node has the label 'nope'"],
    ['a = &{/nope};', '2:5: there is no node /nope'],
    ['a; a;', "2:4: property 'a' is defined twice in /"],
    ['a { }; a { };', "2:8: node 'a' is defined twice in /"],
    ['l: a { }; l: b { };', "2:14: label 'l' is already on /a"],
    ['a { }; b;', "2:8: property 'b' must come before the subnodes"],
    ['a@1;', "2:1: property name 'a@1' may not hold '@'"],
    ['a@1@2 { };', "2:1: node name 'a@1@2' may not hold *, #, ? or a second @"],
    ['phandle = <0>;', '2:1: phandle must be one cell from 1 to 0xfffffffe'],
    ['phandle = <1>; a { phandle = <1>; };', '2:20: phandle 0x1 already belongs to /'],
    ['name = "x";', "2:1: property 'name' may only repeat the name of its node"],
    ['a = /incbin/("gone");', '2:5: cannot find gone in . or include'],
    ['}; &nope {', "2:4: no node has the label 'nope'"],
    ['/* open', '2:1: the comment has no end'],
    ['a {', "3:3: expected a property, a node or '}', found the end of the text"],
  ])('%s', (line, message) => {
    expect(() => compile(`/dts-v1/; / {\n${line}\n};`)).toThrow(new BoardError(`a.dts:${message}`));
  });

  test('a missing version tag', () => {
    expect(() => compile('\n/ { };')).toThrow("a.dts:2:1: expected '/dts-v1/;', found '/'");
  });

  test('nesting without end is refused before the stack runs out', () => {
    for (const text of ['a {'.repeat(1e5), `a = <${'('.repeat(1e5)}`, `a = <(${'-'.repeat(1e5)}`]) {
      expect(() => compile(`/dts-v1/; / { ${text}`)).toThrow('nested more than 256 deep');
    }
    const chain = Array.from({ length: 300 }, (_, at) => `&l${at} { l${at + 1}: n { }; };`).join('\n');
    expect(() => compile(`/dts-v1/; / { l0: n { }; }; ${chain}`)).toThrow('nested more than 256 deep');
  });
});

test('tells where nodes and properties were defined', () => {
  const read = () => Buffer.from('/ {\n  a {\n    x;\n    y;\n  };\n};');
  const tree = compile('/dts-v1/;\n#include "b.dtsi"\n&{/a} { y = <1>; };', { read });
  const node = tree.root.child('a');
  expect(tree.locate(node)).toEqual({ file: 'b.dtsi', line: 2, column: 3 });
  expect(tree.locate(node, 'x')).toEqual({ file: 'b.dtsi', line: 3, column: 5 });
  expect(tree.locate(node, 'y')).toEqual({ file: 'a.dts', line: 3, column: 9 });
  expect(tree.locate(node, 'absent')).toEqual(tree.locate(node));
  expect(tree.locate(node.ensureChild('new'))).toBeUndefined();
});
