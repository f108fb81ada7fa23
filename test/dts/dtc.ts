import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { writeBlob } from '../../dts/blob.ts';
import { compileSource } from '../../dts/compile.ts';
import { loadTree } from '../../dts/load.ts';
import { scratchFolder, sh, shBytes } from '../support/tools.ts';

export const compile = (source, options = {}) => compileSource(source, { file: 'a.dts', ...options });

export function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function expectSameBlob(ours, theirs) {
  if (Buffer.compare(ours, theirs) === 0) return;
  const decompile = (blob) => sh('.', 'dtc -qf -I dtb -O dts', blob);
  expect(decompile(ours)).toBe(decompile(theirs));
  expect(Buffer.from(ours).toString('hex')).toBe(theirs.toString('hex'));
}

/** Compiles `source` both here and with dtc, after cpp if asked, and compares the blobs. */
export function expectSameAsDtc(source, { files = {}, symbols = false, cpp = false } = {}) {
  const folder = folderWith({ ...files, 'a.dts': source });
  const dtc = `dtc -q ${symbols ? '-@' : ''} -I dts -O dtb`;
  const preprocess = 'cpp -nostdinc -undef -x assembler-with-cpp -I . -I include a.dts';
  const theirs = shBytes(folder, cpp ? `${preprocess} | ${dtc}` : `${dtc} a.dts`);
  const read = (path) => (existsSync(path) ? readFileSync(path) : undefined);
  const file = join(folder, 'a.dts');
  expectSameBlob(writeBlob(loadTree(readFileSync(file), { file, read, symbols })), theirs);
}
