import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { ROOT, sandbox } from '../support/command.ts';
import { scratchFolder, sh, testWith } from '../support/tools.ts';

const test = testWith('sfdisk', 'mke2fs', 'dtc', 'fdtget', 'mkimage');

function example(name, flags) {
  const folder = scratchFolder();
  sh(folder, `${ROOT}examples/${name}/make-card`);
  const run = (...args) => sandbox(folder, ['-q', '--mmc', '0:sd.img', ...flags, ...args]);
  const boot = (...args) => {
    const { status, stdout } = run('--handoff', 'out.json', ...args);
    expect(status, stdout).toBe(0);
    return { ...JSON.parse(readFileSync(`${folder}/out.json`, 'utf8')), stdout };
  };
  return { folder, run, boot };
}

describe('ab-update', () => {
  const ENV = ['--default-env', `${ROOT}examples/ab-update/default.env`];
  const start = () => example('ab-update', [...ENV, '--spi_sf', '0:0:M25P16:flash.bin']);
  const version = (number, root) => ({
    kernel: { sha256: createHash('sha256').update(`Linux, version ${number}\n`).digest('hex') },
    bootargs: expect.stringContaining(`root=PARTUUID=${root}`),
  });
  const [OLD, NEW] = [version(1, 'aaaaaaaa'), version(2, 'bbbbbbbb')];

  test('rolls back when nothing confirms the update', () => {
    const { run, boot } = start();
    expect(boot('-b')).toMatchObject(OLD);
    run('-c', 'run try_update');
    for (const expected of [NEW, NEW, OLD, OLD]) expect(boot('-b')).toMatchObject(expected);
  });

  test('keeps a confirmed update', () => {
    const { run, boot } = start();
    expect(boot('-c', 'run try_update', '-b')).toMatchObject(NEW);
    run('-c', 'run confirm');
    for (let boots = 0; boots < 2; boots++) expect(boot('-b')).toMatchObject(NEW);
  });

  test('rolls back by itself from a damaged update', () => {
    const { run, boot } = start();
    run('-c', 'load mmc 0:2 1000 /boot/system.itb; mw.b 10b0 0 8; save mmc 0:2 1000 /boot/system.itb $filesize');
    const handoff = boot('-c', 'run try_update', '-b', '--reboot');
    expect(handoff).toMatchObject(OLD);
    expect(handoff.stdout.match(/Bad Data Hash/g)).toHaveLength(2);
  });

  test('boots wherever the power fails during the switch', () => {
    const { folder } = start();
    const sweep = ['powercut', '--mmc', '0:sd.img', ...ENV, '-c', 'run try_update', '--check-boot'];
    const { status, stdout } = sandbox(folder, sweep);
    expect(status, stdout).toBe(0);
  });
});

describe('distro-sd', () => {
  test('boots with nothing but the card', () => {
    expect(example('distro-sd', []).boot('-b')).toMatchObject({
      kernel: { source: 'mmc 0:1 /boot/vmlinuz-6.12' },
      initrd: { source: 'mmc 0:1 /boot/initrd.img-6.12' },
      fdt: { source: "the board's own devicetree" },
      bootargs: 'root=LABEL=root ro console=ttyS0,115200',
    });
  });

  test("takes the RAM and the tree's name from the board's tree", () => {
    const { folder, boot } = example('distro-sd', ['-d', 'example-board.dtb']);
    const { kernel, initrd, fdt } = boot('-b', '--handoff-fdt', 'out.dtb');
    expect(kernel.address).toBe(0x42000000);
    expect(fdt.source).toBe('mmc 0:1 /boot/dtbs/6.12/example/example-board.dtb');
    expect(sh(folder, 'sha256sum out.dtb')).toContain(fdt.sha256);
    expect(sh(folder, 'fdtget out.dtb /i2c/sensor compatible /chosen linux,initrd-start')).toBe(
      `example,sensor\n0 ${initrd.address}\n`,
    );
    const fallback = boot('-c', 'bootmeth set extlinux fallback 1', '-b');
    expect(fallback.kernel.source).toBe('mmc 0:1 /boot/vmlinuz-6.6');
  });
});
