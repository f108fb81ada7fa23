import { defineCommand } from '../../shell/command.ts';

const get = defineCommand({
  name: 'get',
  summary: 'fetch the configuration for this board to $pxefile_addr_r',
  maxArgs: 0,
  async run(firmware) {
    const { fetchPxeConfig } = await import('../../boot/extlinux/pxe.ts');
    await fetchPxeConfig(firmware);
  },
});

const boot = defineCommand({
  name: 'boot',
  summary: 'boot from a fetched configuration',
  usage: '[<address>]',
  maxArgs: 1,
  async run(firmware, [address]) {
    const { bootPxeConfig } = await import('../../boot/extlinux/pxe.ts');
    await bootPxeConfig(firmware, address);
  },
});

export const pxe = defineCommand({
  name: 'pxe',
  summary: 'boot from a PXELINUX configuration on a TFTP server',
  details: 'Every path is taken from the directory of $bootfile. The default address is $pxefile_addr_r.',
  minArgs: 1,
  repeatable: true,
  subcommands: [get, boot],
});
