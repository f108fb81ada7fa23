import { expect, test } from 'vitest';
import { createBoard } from '../../../../src/index.ts';
import { scratchFolder, shBytes, testWith } from '../../../support/tools.ts';

const kernelImage = () =>
  shBytes(
    scratchFolder(),
    'echo kernel >k; mkimage -A sandbox -O linux -T kernel -C none -a 0x4000000 -e 0x4000000 -d k image >log; cat image',
  );

testWith('mkimage')('autostart boots what was loaded, and the handoff names the server', async () => {
  const board = await createBoard({ tftpRoot: { uImage: kernelImage() }, dhcp: { bootfile: 'uImage' } });
  const { output, handoff } = await board.run('setenv autostart yes; dhcp 2000000');
  expect(output).toContain('Automatic boot of image at addr 0x02000000 ...\n');
  expect(handoff.kernel.source).toBe('tftp 10.0.2.2 uImage');
});

test('autostart fails the command when bootm fails', async () => {
  const board = await createBoard({ tftpRoot: { text: Buffer.from('no kernel') } });
  const { status, output } = await board.run('setenv autostart yes; dhcp text');
  expect([status, output]).toEqual([1, expect.stringContaining('Wrong Image Type for bootm command')]);
});

test("pxe get tries PXELINUX's names in order", async () => {
  const board = await createBoard({ dhcp: { bootfile: 'boot/pxelinux.0' } });
  const { status, output } = await board.run('setenv autoload no; setenv pxeuuid u; setenv soc s; dhcp; pxe get');
  expect(output.match(/(?<=Retrieving file: boot\/pxelinux.cfg\/).*/g).join(' ')).toBe(
    'u 01-02-00-11-22-33-44 0A00020F 0A00020 0A0002 0A000 0A00 0A0 0A 0 ' +
      'default-sandbox-s-sandbox default-sandbox-s default-sandbox default',
  );
  expect([status, output]).toEqual([1, expect.stringMatching(/Config file not found\n$/)]);
});

testWith('mkimage')('pxe boot fetches a label from the directory of the boot file', async () => {
  const tftpRoot = {
    'boot/pxelinux.cfg/default': Buffer.from('default good\ninclude labels\n'),
    'boot/labels': Buffer.from('label bad\nkernel gone\nlabel good\nkernel /uImage\nappend quiet\nipappend 3\n'),
    'boot/uImage': kernelImage(),
  };
  const board = await createBoard({ tftpRoot, dhcp: { bootfile: 'boot/pxelinux.0' } });
  const { output, handoff } = await board.run('setenv autoload no; dhcp && pxe get && pxe boot');
  expect(output).toContain("Config file 'boot/pxelinux.0' found\n");
  expect(handoff).toMatchObject({
    kernel: { source: 'tftp 10.0.2.2 boot//uImage' },
    bootargs: 'quiet ip=10.0.2.15:10.0.2.2:10.0.2.2:255.255.255.0 BOOTIF=01-02-00-11-22-33-44',
  });
});

test.each([
  ['pxe boot zz', 'Invalid pxefile address: zz\n'],
  ['setenv pxefile_addr_r; pxe get', 'missing environment variable: pxefile_addr_r\n'],
  ['setenv pxefile_addr_r; pxe boot', 'missing environment variable: pxefile_addr_r\n'],
])('%s fails', async (script, output) => {
  expect(await (await createBoard()).run(script)).toMatchObject({ status: 1, output });
});
