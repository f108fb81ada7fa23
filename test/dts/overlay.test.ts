import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isBlob, readBlob, writeBlob } from '../../dts/blob.ts';
import { FlatEditor } from '../../dts/flat/editor.ts';
import { applyOverlay } from '../../dts/overlay.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { shBytes, testWith } from '../support/tools.ts';
import { baseAndOverlay, mutationsOf } from './arbitraries.ts';
import { compile, expectSameBlob, folderWith } from './dtc.ts';

const blobOf = (source) => Buffer.from(writeBlob(compile(source, { symbols: true })));

function withRoom(blob, room = 0x4000) {
  const size = blob.length + room;
  return new FlatEditor(Buffer.concat([new FlatEditor(blob).reopened(size)], size));
}

function overlaid(base, ...overlays) {
  const fdt = withRoom(base);
  for (const overlay of overlays) applyOverlay(fdt, readBlob(overlay).root);
  return fdt.packed();
}

function expectSameAsFdtoverlay(...sources) {
  const blobs = sources.map(blobOf);
  const folder = folderWith({ ...blobs });
  const names = [...blobs.keys()].join(' ');
  expectSameBlob(overlaid(...blobs), shBytes(folder, `fdtoverlay -o out -i ${names} && cat out`));
}

const BASE = '/dts-v1/; / { chosen { }; soc: soc { uart: uart@1 { status = "off"; }; user { p = <&uart>; }; }; };';
const plugin = (text) => `/dts-v1/; /plugin/; ${text}`;

testWith('fdtoverlay', 'dtc')('overlays build on the labels of earlier ones, as with fdtoverlay', () => {
  expectSameAsFdtoverlay(
    BASE,
    plugin('&uart { status = "okay"; a: a { up = <&soc &b>; }; b: b { }; }; &{/} { top: top { }; };'),
    plugin('&a { c: c { x = <&b &c &top>; }; }; &{/chosen} { y = <&c>; }; &soc { uart { z; }; };'),
  );
});

testWith('fdtoverlay', 'dtc')('generated overlays give the same blob as fdtoverlay', () => {
  const compare = ({ base, overlay }) => expectSameAsFdtoverlay(base, overlay);
  fc.assert(fc.property(baseAndOverlay(), compare), { numRuns: Number(process.env.RUNS ?? 40) });
});

// Before libfdt 1.7.1, the overlay's phandle won and left such references dangling.
test('a node that both trees label keeps its phandle', () => {
  const { root } = readBlob(overlaid(blobOf(BASE), blobOf(plugin('&soc { q = <&again>; again: uart@1 { }; };'))));
  expect(root.find('/soc/user').follow('p').path).toBe('/soc/uart@1');
  expect(root.find('/soc').follow('q').path).toBe('/soc/uart@1');
});

test.each([
  ['&nope { };', 'NOTFOUND'],
  ['&{/nope} { };', 'NOTFOUND'],
  ['/ { f { __overlay__ { }; }; };', 'BADOVERLAY'],
  ['/ { f { target = <1 2>; __overlay__ { }; }; };', 'BADPHANDLE'],
  ['/ { __fixups__ { soc = "/f:target"; }; };', 'BADOVERLAY'],
  ['/ { __local_fixups__ { gone { }; }; };', 'BADOVERLAY'],
  ['/ { a { phandle = <0xfffffffe>; }; };', 'NOPHANDLES'],
  ['/ { __symbols__ { a = "relative"; }; };', 'BADVALUE'],
])('%s fails with FDT_ERR_%s', (text, reason) => {
  expect(() => overlaid(blobOf(BASE), blobOf(plugin(text)))).toThrow(`FDT_ERR_${reason}`);
});

test('an overlay needs all the room that it takes, and no more', () => {
  const [base, overlay] = [blobOf(BASE), blobOf(plugin('&soc { n: new { fresh-name = "x"; }; };'))];
  const growth = overlaid(base, overlay).length - base.length;
  const applyWith = (room) => applyOverlay(withRoom(base, room), readBlob(overlay).root);
  expect(() => applyWith(growth)).not.toThrow();
  expect(() => applyWith(growth - 1)).toThrow('FDT_ERR_NOSPACE');
});

test('damage in either blob gives a result or a BoardError', () => {
  const blobs = [blobOf(BASE), blobOf(plugin('&uart { a: a { x = <&soc &a>; }; }; &{/chosen} { y; };'))];
  const [base, overlay] = blobs.map((blob) =>
    mutationsOf(blob, fc.oneof(fc.nat(9), fc.nat(255)), { keepLength: true }),
  );
  const pairs = fc.oneof(fc.tuple(base, fc.constant(blobs[1])), fc.tuple(fc.constant(blobs[0]), overlay));
  const check = (pair) => {
    const result = attempt(() => overlaid(...pair));
    expect(result instanceof BoardError || isBlob(result)).toBe(true);
  };
  fc.assert(fc.property(pairs, check), { numRuns: Number(process.env.RUNS ?? 600) });
});
