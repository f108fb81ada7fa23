import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { startUp } from '../../../src/board/start-up.ts';
import { runBoot } from '../../../src/boot/autoboot.ts';
import { HandedOff } from '../../../src/boot/handoff/handoff.ts';
import { createBoard } from '../../../src/index.ts';
import { startBoard } from '../../support/board.ts';
import { scratchFolder, sh, shBytes, testWith } from '../../support/tools.ts';
import { linuxImage } from './images.ts';

const withImages = testWith('mkimage');
const withFat = testWith('mkfs.vfat', 'mcopy');

const UPGRADING = Buffer.from('upgrade_available=1\nbootcmd=true\n');
const FILEENV = 'fileenv mmc 0 1000000 line.txt line';
const SCAN_FOR_SCRIPT = 'setenv boot_script_dhcp boot.scr; bootflow scan -b dhcp';

function legacyImage(type, contents) {
  const script = `cat >data; mkimage -A sandbox -O linux -T ${type} -C none -a 4000000 -e 4000000 -d data image >log; cat image`;
  return shBytes(scratchFolder(), script, contents);
}

function zImage() {
  const image = Buffer.alloc(4096);
  image.writeUInt32LE(0x016f2818, 36);
  return image;
}

const KERNELS = { uImage: () => legacyImage('kernel', 'kernel'), Image: () => linuxImage({ flags: 8 }), zImage };

const pxeServer = (kernel) => ({ 'pxelinux.cfg/default': Buffer.from('label only\nkernel k\n'), k: KERNELS[kernel]() });

function fatCard() {
  const folder = scratchFolder();
  writeFileSync(`${folder}/line.txt`, 'first\nsecond\n');
  sh(folder, 'mkfs.vfat -C card 512; mcopy -i card line.txt ::');
  return `${folder}/card`;
}

/** A board whose build lacks the commands `names`. */
async function boardWithout(names, options) {
  const board = await startBoard(options);
  const { assembly } = board;
  const { profile } = assembly.firmware;
  assembly.restart('reset');
  assembly.install({ ...profile, commands: new Set([...profile.commands].filter((name) => !names.includes(name))) });
  await startUp(assembly.firmware);
  for (const name of names) expect(await board.output(name)).toMatch(/^Unknown command/);
  return board;
}

/** What the script prints, and whether it starts a kernel. */
async function tryBoot(board, script) {
  try {
    return { booted: false, output: await board.output(script) };
  } catch (thrown) {
    if (!(thrown instanceof HandedOff)) throw thrown;
    return { booted: true, output: board.port.take() };
  }
}

describe('in a build that lacks commands', () => {
  test('the boot counter is saved without saveenv', async () => {
    const board = await boardWithout(['saveenv', 'env'], { defaultEnv: UPGRADING });
    await runBoot(board.firmware);
    expect(board.port.take()).toMatch(/^Saving Environment to SPIFlash\.\.\. .*OK\n$/s);
    await board.powerCycle();
    expect(await board.output('echo $bootcount')).toBe('1\n');
  });

  withFat('fileenv reads its file without fatload', async () => {
    const board = await boardWithout(['fatload'], { mmc: [fatCard()] });
    expect(await board.output(`${FILEENV}; echo $line`)).toMatch(/^13 bytes read.*\nfirst\n$/);
  });

  withImages('a label is started by what the build has', async () => {
    const outcome = async (kernel, lacking) => {
      const board = await boardWithout(lacking, { tftpRoot: pxeServer(kernel) });
      const { booted, output } = await tryBoot(board, 'bootflow scan -b pxe');
      expect(output).not.toContain('Unknown command');
      return booted ? 'booted' : /.*magic!/.exec(output)?.[0];
    };
    expect(await outcome('uImage', ['booti', 'bootz'])).toBe('booted');
    expect(await outcome('Image', ['bootm', 'bootz'])).toBe('booted');
    expect(await outcome('zImage', ['bootm', 'booti'])).toBe('booted');
    expect(await outcome('Image', ['booti'])).toBe('zimage: Bad magic!');
    expect(await outcome('zImage', ['bootz'])).toBe('Bad Linux ARM64 Image magic!');
    expect(await outcome('uImage', ['bootm'])).toBe('Bad Linux ARM64 Image magic!');
    expect(await outcome('Image', ['booti', 'bootz'])).toBeUndefined();
  });

  withImages('autostart only loads without bootm', async () => {
    const board = await boardWithout(['bootm'], { tftpRoot: { k: KERNELS.uImage() } });
    const { status, output } = await board.run('setenv autostart yes; dhcp k');
    expect([status, output]).toEqual([0, expect.stringMatching(/Bytes transferred = 70 \(46 hex\)\n$/)]);
  });

  test('there is no pxe method without pxe', async () => {
    const board = await boardWithout(['pxe'], { tftpRoot: pxeServer('Image') });
    expect(await board.output('bootmeth list -a')).toMatch(/extlinux.*script.*efi[^\n]*\n-.*\(3 bootmeths\)/s);
    expect(await board.output('bootflow scan -b pxe')).toBe('No bootflows found; try again with -l\n');
  });

  withImages('a script comes from the network only by a protocol that the build has', async () => {
    const tftpRoot = { ...pxeServer('Image'), 'boot.scr': legacyImage('script', 'echo scripted') };
    const board = await boardWithout(['dhcp', 'source'], { tftpRoot });
    expect(await board.output(SCAN_FOR_SCRIPT)).toBe('No bootflows found; try again with -l\n');
    expect(await board.output('bootflow scan -b pxe')).toBe('No bootflows found; try again with -l\n');
    await board.run('setenv ip_dyn no; setenv ipaddr 10.0.2.15; setenv serverip 10.0.2.2');
    expect(await board.output(SCAN_FOR_SCRIPT)).toContain('\nscripted\n');
  });

  test('the default boot is a command line, and so needs bootflow', async () => {
    const board = await boardWithout(['bootflow']);
    expect(await runBoot(board.firmware)).toBe(1);
    expect(board.port.take()).toBe("Unknown command 'bootflow' - try 'help'\n");
  });
});

describe('to observers', () => {
  async function commandsOf(options, act) {
    const board = await createBoard(options);
    const commands = [];
    board.on('command', ({ words }) => commands.push(words.join(' ')));
    await act(board);
    return commands;
  }

  test('each direct call is a command', async () => {
    expect(await commandsOf({ defaultEnv: UPGRADING }, (board) => board.boot())).toEqual(['saveenv', 'true']);
    const script = 'setenv fdtcontroladdr; bootflow scan -b pxe';
    expect(await commandsOf({ tftpRoot: pxeServer('Image') }, (board) => board.run(script))).toEqual([
      'setenv fdtcontroladdr',
      'bootflow scan -b pxe',
      'dhcp',
      'pxe get',
      'pxe boot',
      'booti 0x1000000',
    ]);
  });

  test.each([
    ['saveenv', 'setenv upgrade_available 1; bootcount reset', /^saveenv\n$/],
    ['fatload', FILEENV, /^fatload mmc 0 1000000 line.txt\n$/],
    ['bootm', 'setenv autostart yes; dhcp k', /Automatic boot.*\nbootm\n$/],
    ['booti', 'bootflow scan -b pxe', /\nbooti 0x1000000 - \w+\nBoot failed/],
    ['dhcp', SCAN_FOR_SCRIPT, /^dhcp 0x500000 boot.scr\nNo bootflows/],
    ['pxe', 'bootflow scan -b pxe', /\npxe get\nNo bootflows/],
  ])('a stub of %s takes its place', async (name, script, expected) => {
    const board = await createBoard({ tftpRoot: pxeServer('Image'), stubs: { [name]: 1 } });
    expect((await board.run(script)).output).toMatch(expected);
  });
});
