// The commands that change a boot between finding it and starting it.
import { writeFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { createBoard } from '../../../src/index.ts';
import { scratchFolder, sh, shBytes, testWith } from '../../support/tools.ts';
import { boardIn, fitSource, folderWith, linuxImage, makeFit } from './images.ts';

const test = testWith('mkimage', 'dtc', 'fdtget', 'sfdisk', 'mke2fs');

describe('the steps of bootm', () => {
  async function startedBoot() {
    const board = await boardIn(folderWith(makeFit(fitSource())));
    await board.run('load hostfs - 2000000 image.fit; bootm start 2000000; bootm loados');
    return board;
  }

  test('cmdline finishes bootargs', async () => {
    const board = await startedBoot();
    const { status } = await board.run('setenv bootargs console=ttyS0 ro; setenv silent_linux yes; bootm cmdline');
    expect([status, board.env.get('bootargs')]).toEqual([0, 'console=ttynull ro']);
  });

  for (const [step, earlier] of [
    ['bdt', 'cmdline'],
    ['fake', 'prep'],
  ]) {
    test(`${step} starts nothing, but ${earlier} cannot follow it`, async () => {
      const board = await startedBoot();
      expect(await board.run(`bootm ${step}`)).toEqual({ ending: 'prompt', status: 0, output: '' });
      expect(await board.run(`bootm ${earlier}`)).toMatchObject({
        status: 1,
        output: expect.stringContaining('out of order'),
      });
      expect((await board.run('bootm go')).ending).toBe('handoff');
    });
  }
});

test('kaslrseed puts eight new bytes into the working tree each time, if there is one with room', async () => {
  const folder = folderWith('');
  const board = await boardIn(folder);
  const seed = async () => {
    expect((await board.run('kaslrseed')).status).toBe(0);
    return sh(folder, 'cat >given.dtb; fdtget -tbx given.dtb /chosen kaslr-seed', board.ram.read(0x1000, 0x2000));
  };
  const failure = (text) => ({ status: 1, output: expect.stringContaining(text) });
  expect(await board.run('kaslrseed')).toMatchObject(failure('No FDT memory address configured'));
  expect(await board.run('load hostfs - 1000 linux.dtb; fdt addr 1000; kaslrseed')).toMatchObject(
    failure('FDT_ERR_NOSPACE'),
  );
  await board.run('fdt resize');
  const first = await seed();
  expect(first.trim().split(' ')).toHaveLength(8);
  expect(await seed()).not.toBe(first);
});

describe('standard boot', () => {
  const EXTLINUX = `default usual\nfallback rescue
label usual\n kernel /Image\n append usual
label rescue\n kernel /Image\n append rescue\n`;

  function boardWithCard() {
    const folder = scratchFolder();
    sh(folder, 'mkdir -p root/extlinux');
    writeFileSync(`${folder}/root/Image`, linuxImage({ flags: 8 }));
    writeFileSync(`${folder}/root/extlinux/extlinux.conf`, EXTLINUX);
    const format =
      'truncate -s 2M card; echo 2048 | sfdisk -q card; mke2fs -q -t ext2 -E offset=1048576 -d root card 1M';
    return createBoard({ mmc: [shBytes(folder, `${format} >&2; cat card`)] });
  }

  test('bootmeth set makes extlinux take its fallback label, and the default again', async () => {
    const board = await boardWithCard();
    const labelAfter = async (script) => (await board.run(`${script}; bootflow scan -b`)).handoff.bootargs;
    expect(await labelAfter('bootmeth set extlinux fallback 1')).toBe('rescue');
    expect(await labelAfter('bootmeth set extlinux fallback 1; bootmeth set extlinux fallback 0')).toBe('usual');
  });

  test('bootflow cmdline reads and edits one parameter of bootargs', async () => {
    const board = await boardWithCard();
    expect(await board.run('bootflow cmdline get root')).toMatchObject({ status: 1, output: 'No bootflow selected\n' });
    await board.run('bootflow scan; bootflow select 0');
    board.env.set('bootargs', 'rootwait root=/dev/sda ro');
    expect(await board.run('bootflow cmdline get root')).toMatchObject({ status: 0, output: '/dev/sda\n' });
    for (const [args, bootargs] of [
      ['set root /dev/sdb', 'rootwait root=/dev/sdb ro'],
      ['set name "two words"', 'rootwait root=/dev/sdb ro name="two words"'],
      ['clear root', 'rootwait root= ro name="two words"'],
      ['delete name', 'rootwait root= ro'],
      ['set quiet', 'rootwait root= ro quiet'],
    ]) {
      expect((await board.run(`bootflow cmdline ${args}`)).status).toBe(0);
      expect(board.env.get('bootargs')).toBe(bootargs);
    }
    expect(await board.run('bootflow cmdline delete name')).toMatchObject({
      status: 1,
      output: 'Argument not found\n',
    });
  });
});
