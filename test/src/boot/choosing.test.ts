import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createBoard } from '../../../src/index.ts';
import { sandbox } from '../../support/command.ts';
import { scratchFolder, sh, testWith } from '../../support/tools.ts';
import { folderWith, linuxImage } from './images.ts';

const withCards = testWith('mkimage', 'dtc', 'fdtget', 'sfdisk', 'mke2fs');

/** A card whose first partition has /boot/Image, and `files`. */
function card(files, script = '') {
  const folder = folderWith(
    'mkdir -p root/boot/extlinux root/boot/dtbs root/EFI/BOOT; cp initrd extra.dtbo root/boot; cp linux.dtb root/boot/dtbs',
  );
  for (const [path, contents] of Object.entries({ 'boot/Image': linuxImage({ flags: 8 }), ...files }))
    writeFileSync(`${folder}/root/${path}`, contents);
  sh(
    folder,
    `${script}\ntruncate -s 5M card; echo 2048 | sfdisk -q card; mke2fs -q -t ext4 -E offset=1048576 -d root card 4M`,
  );
  return `${folder}/card`;
}

const SCRIPT = `echo 'setenv bootargs from $devtype$devnum:$distro_bootpart$prefix
  load $devtype $devnum:$distro_bootpart $kernel_addr_r \${prefix}Image; booti $kernel_addr_r - $fdtcontroladdr' >boot.cmd
  mkimage -T script -C none -d boot.cmd root/boot/boot.scr`;

const EXTLINUX = {
  'boot/extlinux/extlinux.conf':
    'menu title Test\ntimeout 10\ndefault second\nlabel first\n kernel /boot/missing\ninclude more.conf\n',
  'boot/extlinux/more.conf': `label second\n linux ../Image\n initrd /boot/initrd\n fdtdir /boot/dtbs\n fdtoverlays /boot/extra.dtbo\n append root=\${root} ro\nlabel third\n kernel /boot/Image\n append third\n`,
};

withCards('sysboot takes the default label, with its includes, tree and overlays', async () => {
  const board = await createBoard({ mmc: [card(EXTLINUX)] });
  const script =
    'setenv root /dev/sda; setenv fdtfile linux.dtb; sysboot mmc 0:1 any $scriptaddr /boot/extlinux/extlinux.conf';
  const { handoff, kernelTree } = await board.run(script);
  expect(handoff).toMatchObject({ bootargs: 'root=/dev/sda ro', initrd: { source: 'mmc 0:1 /boot/initrd' } });
  expect(sh(scratchFolder(), 'cat >dtb; fdtget dtb /serial status', kernelTree)).toBe('okay\n');
  expect((await board.run(script, { input: '3\r' })).handoff.bootargs).toBe('third');
  expect((await board.run(script, { input: '1\r' })).output).toMatch(
    /Skipping first for failure retrieving kernel.*2:\tsecond.*Starting/s,
  );
});

withCards('standard boot follows boot_targets and bootmeths', async () => {
  const board = await createBoard({ mmc: [card(EXTLINUX, SCRIPT), card({}, SCRIPT)] });
  const bootargs = async (script) => {
    await board.run(script);
    return (await board.boot()).handoff?.bootargs;
  };
  expect(await bootargs('true')).toBe('root= ro');
  expect(await bootargs('setenv bootmeths script extlinux')).toBe('from mmc0:1/boot/');
  expect(await bootargs('setenv boot_targets usb mmc1 mmc0')).toBe('from mmc1:1/boot/');
  expect(await bootargs('setenv bootmeths efi')).toBeUndefined();
  const { output, handoff } = await board.run(
    'setenv bootmeths; bootflow scan; bootflow list; bootflow select 2; bootflow info; bootflow boot',
  );
  expect(output).toMatch(/\(3 bootflows, 3 valid\).*Name: +mmc1\.bootdev\.part_1.*Method: +script/s);
  expect(handoff.kernel.source).toBe('mmc 1:1 /boot/Image');
});

withCards("an EFI loader is the handoff's target", async () => {
  const loader = Buffer.from(`MZ${'\0'.repeat(58)}\x40\0\0\0PE\0\0`, 'latin1');
  const { handoff } = await (await createBoard({ mmc: [card({ 'EFI/BOOT/BOOTAA64.EFI': loader })] })).boot();
  expect(handoff).toMatchObject({ os: 'efi', kernel: { source: 'mmc 0:1 /EFI/BOOT/BOOTAA64.EFI' } });
});

const COUNTED = 'bootlimit=2\nbootcmd=echo main; reset\naltbootcmd=echo alt; poweroff\n';
const words = ({ output }) => output.match(/^(main|alt)$/gm);

test('the count in the environment runs only during an upgrade', async () => {
  const board = await createBoard({ defaultEnv: Buffer.from(COUNTED) });
  expect(words(await board.boot({ reboot: true, maxResets: 3 }))).toEqual(Array(4).fill('main'));
  await board.run('setenv upgrade_available 1; saveenv');
  expect(words(await board.boot({ reboot: true }))).toEqual(['main', 'main', 'alt']);
});

test('the count in the RTC needs no saveenv', async () => {
  const tree = Buffer.from(`/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; memory { reg = <0 0x1000000>; };
    i2c { compatible = "sandbox,i2c"; #address-cells = <1>; #size-cells = <0>;
      rtc: rtc@43 { compatible = "sandbox-rtc"; reg = <0x43>; sandbox,emul = <&chip>; };
      emul@7f { compatible = "sandbox,i2c-emul-parent"; reg = <0x7f>; chip: chip { compatible = "sandbox,i2c-rtc-emul"; }; }; };
    bootcount { compatible = "u-boot,bootcount-rtc"; rtc = <&rtc>; offset = <0x80>; }; };`);
  const board = await createBoard({ tree, defaultEnv: Buffer.from(COUNTED) });
  expect(words(await board.boot({ reboot: true }))).toEqual(['main', 'main', 'alt']);
  expect([...board.medium('cmos').read(0x80, 2)]).toEqual([3, 0xbc]);
  await board.run('bootcount reset');
  expect(words(await board.boot())).toEqual(['main']);
});

function start(variables, args, input = '') {
  const folder = scratchFolder();
  writeFileSync(`${folder}/env`, variables);
  return sandbox(folder, ['-q', '--default-env', 'env', ...args], input);
}

test('bootdelay waits for a key, never boots, or boots without asking', () => {
  const output = (delay, input) =>
    start(`bootdelay=${delay}\npreboot=echo first\nbootcmd=echo booted\n`, [], input).stdout;
  expect(output(0, '')).toBe('first\nHit any key to stop autoboot: 0\nbooted\n=> ');
  expect(output(60, 'echo typed\n')).toMatch(/^first\nHit any key to stop autoboot: 60.*\n=> echo typed\ntyped\n=> $/s);
  expect(output(-1, '')).toBe('first\n=> ');
  expect(output(-2, 'echo typed\n')).toBe('first\nbooted\n=> echo typed\ntyped\n=> ');
});

test('a boot loop ends with a message', () => {
  const { status, stdout, stderr } = start('bootcmd=reset\n', ['-b', '--reboot', '--max-resets', '3']);
  expect([status, stdout.match(/resetting/g).length, stderr]).toEqual([
    1,
    4,
    expect.stringContaining('boot loop: stopped after 3 resets'),
  ]);
});

test('a stub prints its arguments and returns its status', () => {
  expect(start('a=1\n', ['--stub', 'fuse', '--stub', 'hab=3', '-c', 'fuse read $a; hab; echo $?']).stdout).toBe(
    'fuse read 1\nhab\n3\n',
  );
});

test('a crash is a reset, and so counts as a failed boot', async () => {
  const defaultEnv = Buffer.from(`${COUNTED.replace('reset', 'exception undefined')}upgrade_available=1\n`);
  expect(words(await (await createBoard({ defaultEnv })).boot({ reboot: true }))).toEqual(['main', 'main', 'alt']);
});
