import { writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { sh, testWith } from '../../support/tools.ts';
import { boardIn, folderWith, sha256 } from '../boot/images.ts';

const test = testWith('dtc', 'fdtget');

/** A DOS header that points at the signature of a PE file, and some bytes. */
const APPLICATION = Buffer.from(`MZ${'\0'.repeat(58)}\x40\0\0\0PE\0\0`.padEnd(0x100, 'x'), 'latin1');

/** The application is at 1000000, a tree at 2000000, and an initrd at 3000000. */
async function loadedBoard() {
  const folder = folderWith('');
  writeFileSync(`${folder}/app.efi`, APPLICATION);
  const board = await boardIn(folder);
  await board.run('load hostfs - 2000000 linux.dtb; load hostfs - 3000000 initrd; load hostfs - 1000000 app.efi');
  const nodesOf = (tree) => sh(folder, 'cat >given.dtb; fdtget -l given.dtb /', tree).trim().split('\n');
  return { board, nodesOf };
}

test("a loaded file needs no size, and gets the board's own tree", async () => {
  const { board, nodesOf } = await loadedBoard();
  const { output, handoff, kernelTree } = await board.run('bootefi 1000000');
  expect(output).toContain('Booting /app.efi\n');
  expect(handoff).toMatchObject({
    os: 'efi',
    kernel: { address: 0x1000000, size: 0x100, sha256: sha256(APPLICATION), source: 'hostfs app.efi' },
  });
  expect(handoff.initrd).toBeUndefined();
  expect(nodesOf(kernelTree)).toContain('leds');
});

for (const [script, initrd] of [
  ['bootefi 1000000 2000000', undefined],
  ['bootefi 1000000 - 2000000', undefined],
  ['setenv fdt_addr 2000000; bootefi 1000000', undefined],
  ['setenv fdt_addr 2000000; bootefi 1000000 3000000:20', { address: 0x3000000, size: 0x20 }],
  ['setenv fdt_addr 4000000; bootefi 1000000 3000000:20 2000000', { address: 0x3000000, size: 0x20 }],
]) {
  test(`${script} hands over the tree in RAM`, async () => {
    const { board, nodesOf } = await loadedBoard();
    const { handoff, kernelTree } = await board.run(script);
    expect(handoff.fdt.source).toBe('hostfs linux.dtb');
    expect(nodesOf(kernelTree)).toContain('serial');
    expect(handoff.initrd).toEqual(initrd && expect.objectContaining(initrd));
  });
}

test('an application that was not loaded from a file needs its size', async () => {
  const { board } = await loadedBoard();
  board.ram.write(0x5000000, APPLICATION);
  expect(await board.run('bootefi 5000000')).toMatchObject({ status: 1, output: 'No UEFI binary known at 5000000\n' });
  expect((await board.run('bootefi 5000000:80')).handoff.kernel).toMatchObject({ address: 0x5000000, size: 0x80 });
});

for (const [script, cause] of [
  ['mw.b 1000000 0; bootefi 1000000:100', 'Not a PE-COFF file'],
  ['mw.b 1000040 0; bootefi 1000000:100', 'Not a PE-COFF file'],
  ['bootefi 1000000:42', 'Not a PE-COFF file'],
  ['bootefi 1000000 4000000', 'FDT_ERR_BADMAGIC'],
  ['bootefi 1000000 3000000 2000000', 'Usage:'],
  ['bootefi bootmgr', 'EFI boot manager: Cannot load any image'],
]) {
  test(`${script} starts nothing`, async () => {
    const { board } = await loadedBoard();
    expect(await board.run(script)).toEqual({ ending: 'prompt', status: 1, output: expect.stringContaining(cause) });
  });
}
