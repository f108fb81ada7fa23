import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readBlob, readHeader, writeBlob } from '../../dts/blob.ts';
import { loadTree } from '../../dts/load.ts';
import { DtNode } from '../../dts/node.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { shBytes, testWith } from '../support/tools.ts';
import { mutationsOf } from './arbitraries.ts';
import { compile } from './dtc.ts';

const SOURCE = `/dts-v1/;
#define PAIR(a, b) a ## 0 (b + 'x')
#if defined(PAIR) && 2 > 1
/memreserve/ 0x10 0x20;
#endif
/ {
  model = "café\\n"; /* note */
  l: a@1 { reg = <PAIR(1, 2) &l>, /bits/ 8 <1>, [00 ff], &{/a@1}; b { }; };
};
&l { /delete-node/ b; };
`;
const load = (bytes) => loadTree(bytes, { file: 'in' });
const BLOB = Buffer.from(writeBlob(load(Buffer.from(SOURCE))));

test('source loads the same however an editor saved it', () => {
  const crlf = SOURCE.replaceAll('\n', '\r\n');
  const wide = Buffer.from(`\ufeff${crlf}`, 'utf16le');
  for (const bytes of [Buffer.from(`\ufeff${crlf}`), wide, wide.subarray(2), Buffer.from(wide).swap16()]) {
    expect(writeBlob(load(bytes))).toEqual(BLOB);
  }
});

test('a blob is read without copying, and what follows it is ignored', () => {
  const padded = Buffer.concat([BLOB, Buffer.from('external data')]);
  const tree = load(padded);
  const model = tree.root.bytes('model');
  expect(model.buffer).toBe(padded.buffer);
  expect(model.byteOffset - padded.byteOffset).toBe(padded.indexOf('café'));
  expect(tree.reservations).toEqual([{ address: 0x10n, size: 0x20n }]);
  expect(readHeader(padded).totalSize).toBe(BLOB.length);
});

testWith('dtc')("dtc's other layouts read as the same tree", () => {
  for (const flags of ['-V 16', '-p 100', '-R 3']) {
    expect(writeBlob(readBlob(shBytes('.', `dtc -q -I dtb -O dtb ${flags}`, BLOB)))).toEqual(BLOB);
  }
});

test('what is no tree gets an error that says so', () => {
  expect(() => load(Buffer.alloc(0))).toThrow('in is empty, not a devicetree');
  for (const bytes of [Buffer.alloc(99), Buffer.alloc(99, 0xff), Buffer.from('\x7fELF\x02\x01\x01')]) {
    expect(() => load(bytes)).toThrow('in is neither a devicetree blob (.dtb) nor devicetree source (.dts)');
  }
  expect(() => load(BLOB.subarray(0, 50))).toThrow(
    `in: damaged devicetree blob: it is cut short at 50 of ${BLOB.length}`,
  );
  expect(() => load(Buffer.from(BLOB).fill(3, 23, 24))).toThrow('in: devicetree blob version 3 is not supported');
});

test('a blob that nests too deep is refused', () => {
  const tree = compile('/dts-v1/; / { };');
  for (let node = tree.root, depth = 0; depth < 300; depth++) node = node.append(new DtNode('n'));
  expect(() => readBlob(writeBlob(tree))).toThrow('nodes nest more than 256 deep');
});

test.each([
  ['blob', mutationsOf(BLOB, fc.oneof(fc.nat(9), fc.nat(255)), { keepLength: true })],
  ['source', mutationsOf(Buffer.from(SOURCE), fc.constantFrom(...Buffer.from('"\'\\/*#<>(){};&,\n \0\xff0x')))],
])('a damaged %s loads, or fails with one line that names the file', (_, damaged) => {
  const check = (bytes) => {
    const tree = attempt(() => load(bytes));
    if (tree instanceof BoardError) expect(tree.message).toMatch(/^in\b.*$/);
    else expect(writeBlob(readBlob(writeBlob(tree)))).toBeInstanceOf(Uint8Array);
  };
  fc.assert(fc.property(damaged, check), { numRuns: Number(process.env.RUNS ?? 1000) });
});

test('a property that follows a subnode is not seen, as firmware would not see it', () => {
  const blob = Buffer.from(writeBlob(compile('/dts-v1/; / { p; n { }; };')));
  // The empty property and the empty node take 12 bytes each, so they can change places.
  const at = readHeader(blob).structOffset + 8;
  blob.set(Buffer.concat([blob.subarray(at + 12, at + 24), blob.subarray(at, at + 12)]), at);
  const { root } = readBlob(blob);
  expect([root.has('p'), root.children.length]).toEqual([false, 1]);
});
