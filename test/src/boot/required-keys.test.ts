import { describe, expect } from 'vitest';
import { sh, testWith } from '../../support/tools.ts';
import { fitSource } from './images.ts';
import { folderWithKeys, runOnFit, sign, signAndRequire, signature } from './keys.ts';

const test = testWith('mkimage', 'dtc', 'fdtput', 'openssl');

const BOOTS = { ending: 'handoff' };
const refused = (text) => ({ ending: 'prompt', status: 1, output: expect.stringContaining(text) });

/** A FIT whose configurations, or whose images, are signed with each of `keys`. */
function signedSource(level, keys, algorithm?) {
  const nodes = (images) => keys.map((key) => signature(key, { algorithm, images })).join('');
  if (level === 'image') return fitSource({ inImage: nodes([]) });
  return fitSource({ inConfiguration: nodes(['kernel', 'ramdisk', 'fdt', 'loadables']) });
}

describe.each(['conf', 'image'])('keys that are required for each %s', (level) => {
  test('must all have signed', async () => {
    const folder = folderWithKeys('a', 'b');
    signAndRequire(folder, signedSource(level, ['a', 'b']));
    expect(await runOnFit(folder)).toMatchObject(BOOTS);
    sign(folder, signedSource(level, ['a']));
    expect(await runOnFit(folder)).toMatchObject(refused("Failed to verify required signature 'key-b'"));
    sign(folder, signedSource(level, ['b']));
    expect(await runOnFit(folder)).toMatchObject(refused("Failed to verify required signature 'key-a'"));
  });

  test('cannot be stood in for by a key that the board only knows', async () => {
    const folder = folderWithKeys('a', 'b');
    signAndRequire(folder, signedSource(level, ['a', 'b']));
    sh(folder, 'fdtput -d board.dtb /signature/key-b required');
    sign(folder, signedSource(level, ['a']));
    expect(await runOnFit(folder)).toMatchObject(BOOTS);
    sign(folder, signedSource(level, ['b']));
    expect(await runOnFit(folder)).toMatchObject(refused("Failed to verify required signature 'key-a'"));
  });

  test('take only their own algorithm', async () => {
    const folder = folderWithKeys('a');
    signAndRequire(folder, signedSource(level, ['a']));
    sign(folder, signedSource(level, ['a'], 'sha1,rsa2048'));
    expect(await runOnFit(folder)).toMatchObject(refused('sha1,rsa2048:a- '));
    sh(folder, 'fdtput -ts board.dtb /signature/key-a algo sha1,rsa2048');
    expect(await runOnFit(folder)).toMatchObject(BOOTS);
  });

  test('refuse everything when they are damaged', async () => {
    const folder = folderWithKeys('a');
    signAndRequire(folder, signedSource(level, ['a']));
    sh(folder, 'fdtput -d board.dtb /signature/key-a rsa,modulus');
    expect(await runOnFit(folder)).toMatchObject(refused('sha256,rsa2048:a- '));
  });
});

describe('required-mode', () => {
  function boardInMode(level, mode) {
    const folder = folderWithKeys('a', 'b', 'stranger');
    signAndRequire(folder, signedSource(level, ['a', 'b']));
    sh(folder, `fdtput -ts board.dtb /signature required-mode ${mode}`);
    return (...keys) => {
      sign(folder, signedSource(level, keys));
      return runOnFit(folder);
    };
  }

  test('"any" takes a configuration that one required key signed, and no other', async () => {
    const bootSignedBy = boardInMode('conf', 'any');
    const none = refused("Failed to verify 'any' of the required signature(s)");
    expect(await bootSignedBy('a')).toMatchObject(BOOTS);
    expect(await bootSignedBy('b')).toMatchObject(BOOTS);
    expect(await bootSignedBy('stranger')).toMatchObject(none);
    expect(await bootSignedBy()).toMatchObject(none);
  });

  test('"all" needs both keys', async () => {
    const bootSignedBy = boardInMode('conf', 'all');
    expect(await bootSignedBy('a', 'b')).toMatchObject(BOOTS);
    expect(await bootSignedBy('a')).toMatchObject(refused("required signature 'key-b'"));
  });

  test('"any" does not apply to the keys for images', async () => {
    const bootSignedBy = boardInMode('image', 'any');
    expect(await bootSignedBy('a', 'b')).toMatchObject(BOOTS);
    expect(await bootSignedBy('a')).toMatchObject(refused("required signature 'key-b'"));
  });
});

describe('a board that requires signed configurations', () => {
  function signedFolder() {
    const folder = folderWithKeys('a');
    signAndRequire(folder, signedSource('conf', ['a']));
    return folder;
  }

  test('does not take an image by its name', async () => {
    const folder = signedFolder();
    expect(await runOnFit(folder, 'bootm 2000000:other')).toMatchObject(refused('A signed configuration is required'));
    expect(await runOnFit(folder, 'bootm 2000000#main :ramdisk')).toMatchObject(
      refused('A signed configuration is required'),
    );
  });

  test('does not boot with an extra configuration that is unsigned', async () => {
    const folder = signedFolder();
    expect(await runOnFit(folder, 'bootm 2000000#main#extra')).toMatchObject(BOOTS);
    sh(folder, 'fdtput -r image.fit /configurations/extra/signature-a');
    expect(await runOnFit(folder, 'bootm 2000000#main#extra')).toMatchObject(refused("No 'signature' subnode found"));
  });

  test('does not take a node with a unit address', async () => {
    const folder = signedFolder();
    sh(folder, 'fdtput -c image.fit /images/kernel@1');
    expect(await runOnFit(folder)).toMatchObject(refused('prevents use of unit addresses'));
  });

  for (const [what, change] of [
    ['a property of the root', "fdtput -ts image.fit / description 'something else'"],
    ['a new child of an image', 'fdtput -c image.fit /images/kernel/extra'],
    ['the name of a property', 'sed -i s/loadables/loadablez/g image.fit'],
    ['the name of a property of an image', 'sed -i s/entry/entrz/ image.fit'],
    ['the padding', 'fdtput -ts image.fit /configurations/main/signature-a padding pss'],
  ]) {
    test(`notices a change to ${what}`, async () => {
      const folder = signedFolder();
      sh(folder, change);
      expect(await runOnFit(folder)).toMatchObject(refused("Verification failed for 'main' config node"));
    });
  }

  test('says which image has no hash for the signature to cover', async () => {
    const folder = signedFolder();
    sh(folder, 'fdtput -r image.fit /images/ramdisk/hash-1');
    expect(await runOnFit(folder)).toMatchObject(refused("No hash nodes in image 'ramdisk'"));
  });

  test('does not run a script whose configuration or contents have changed', async () => {
    const source = (more) => `/dts-v1/; / { description = "test";
      images { hello { data = "echo the script ran"; type = "script"; hash-1 { algo = "sha256"; }; }; };
      configurations { default = "main"; main { script = "hello"; ${more} }; }; };`;
    const folder = folderWithKeys('a');
    const sourced = async () => {
      const { status, output } = await runOnFit(folder, 'source 2000000');
      return { status, ran: /the script/.test(output) };
    };
    signAndRequire(folder, source(signature('a', { images: ['script'] })));
    expect(await sourced()).toEqual({ status: 0, ran: true });
    sh(folder, "sed -i 's/script ran/script RAN/' image.fit");
    expect(await sourced()).toEqual({ status: 1, ran: false });
    sign(folder, source(''));
    expect(await sourced()).toEqual({ status: 1, ran: false });
  });
});

describe('fdt checksign', () => {
  const CHECK = 'fdt addr 2000000; fdt checksign';

  test("checks the default configuration with the board's keys", async () => {
    const folder = folderWithKeys('a');
    signAndRequire(folder, signedSource('conf', ['a']));
    expect(await runOnFit(folder, CHECK)).toMatchObject({ status: 0, output: expect.stringMatching(/rsa2048:a\+ $/) });
    sh(folder, 'fdtput -ts image.fit /configurations/main kernel other');
    expect(await runOnFit(folder, CHECK)).toMatchObject(refused("Failed to verify required signature 'key-a'"));
  });

  test("takes the keys of a tree in RAM in place of the board's", async () => {
    const folder = folderWithKeys('a', 'b');
    const withKeysInRam = `load hostfs - 3000000 keys.dtb; ${CHECK} 3000000`;
    sh(folder, 'cp board.dtb bare.dtb');
    signAndRequire(folder, signedSource('conf', ['b']));
    sh(folder, 'mv board.dtb keys.dtb; mv bare.dtb board.dtb');
    signAndRequire(folder, signedSource('conf', ['a']));
    expect(await runOnFit(folder, withKeysInRam)).toMatchObject(refused("required signature 'key-b'"));
    sign(folder, signedSource('conf', ['b']));
    expect(await runOnFit(folder, withKeysInRam)).toMatchObject({ status: 0 });
    expect(await runOnFit(folder, CHECK)).toMatchObject(refused("required signature 'key-a'"));
  });

  test('fails without a configuration, and when the keys are no tree', async () => {
    const folder = folderWithKeys();
    sign(folder, fitSource());
    expect(await runOnFit(folder, CHECK)).toMatchObject({ status: 0 });
    expect(await runOnFit(folder, `${CHECK} 3000000`)).toMatchObject(refused('FDT_ERR_BADMAGIC'));
    sh(folder, 'fdtput -d image.fit /configurations default');
    expect(await runOnFit(folder, CHECK)).toMatchObject(refused('Could not find configuration node'));
  });
});
