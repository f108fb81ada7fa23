import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { sh, testWith } from '../../support/tools.ts';
import { fitSource, sha256 } from './images.ts';
import { folderWithKeys, runOnFit, signAndRequire, signature } from './keys.ts';

const test = testWith('mkimage', 'dtc', 'fdtput', 'openssl');

const KEY_NODE = '/cipher/key-aes256-secret-start';

/** mkimage encrypts every image, and puts the key into `board.dtb`. Without a named IV, it puts one into each image. */
function encrypted({ bits = 256, namedIv = true, signed = false, ...parts } = {}) {
  const folder = signed ? folderWithKeys('a') : folderWithKeys();
  sh(folder, `printf %0${bits / 8}d 7 >secret.bin; printf %016d 9 >start.bin; gzip -k kernel`);
  const iv = namedIv ? 'iv-name-hint = "start";' : '';
  const inImage = `cipher { algo = "aes${bits}"; key-name-hint = "secret"; ${iv} };`;
  const inConfiguration = signed ? signature('a', { images: ['kernel', 'ramdisk', 'fdt', 'loadables'] }) : '';
  signAndRequire(folder, fitSource({ inImage, inConfiguration, ...parts }));
  return folder;
}

async function expectPlainHandoff(folder) {
  const read = (file) => readFileSync(`${folder}/${file}`);
  const { handoff, output } = await runOnFit(folder);
  expect(read('image.fit').includes(read('initrd').subarray(0, 64))).toBe(false);
  expect(output).toContain('Decrypting Data ... OK');
  expect(handoff).toMatchObject({
    kernel: { sha256: sha256(read('kernel')) },
    initrd: { sha256: sha256(read('initrd')) },
  });
}

const refused = (text) => ({ ending: 'prompt', status: 1, output: expect.stringContaining(text) });

for (const bits of [128, 192, 256]) {
  test(`images that are encrypted with aes${bits} reach the kernel as they were`, async () => {
    await expectPlainHandoff(encrypted({ bits }));
  });
}

test('the IV may be in the image', async () => {
  await expectPlainHandoff(encrypted({ namedIv: false }));
});

test('a kernel is decrypted before it is decompressed', async () => {
  await expectPlainHandoff(encrypted({ compression: 'gzip', kernel: 'kernel.gz' }));
});

for (const [what, change, cause] of [
  ['a missing key', `fdtput -r board.dtb ${KEY_NODE}`, `Can't find key '${KEY_NODE}'`],
  ['a key of the wrong length', `fdtput -tx board.dtb ${KEY_NODE} key 1 2 3 4`, `Can't find key '${KEY_NODE}'`],
  ['a missing IV', `fdtput -d board.dtb ${KEY_NODE} iv`, `Can't find key '${KEY_NODE}'`],
  ['another key', `fdtput -tx board.dtb ${KEY_NODE} key 1 2 3 4 5 6 7 8`, 'Subimage data is not a FDT'],
  ['an unknown cipher', 'fdtput -ts image.fit /images/kernel/cipher algo des', "Can't get cipher 'des'"],
  ['a missing size', 'fdtput -d image.fit /images/kernel data-size-unciphered', "Can't get size"],
  ['a size beyond the data', 'fdtput -tx image.fit /images/kernel data-size-unciphered 100000', "Can't get size"],
]) {
  test(`${what} stops the boot`, async () => {
    const folder = encrypted();
    sh(folder, change);
    expect(await runOnFit(folder)).toMatchObject(refused(cause));
  });
}

test("a configuration's signature covers the cipher nodes", async () => {
  const folder = encrypted({ signed: true, namedIv: false });
  await expectPlainHandoff(folder);
  sh(folder, 'fdtput -tx image.fit /images/kernel/cipher iv 1 2 3 4');
  expect(await runOnFit(folder)).toMatchObject(refused("Verification failed for 'main' config node"));
});
