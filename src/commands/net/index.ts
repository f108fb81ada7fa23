import type { CommandGroup } from '../../shell/command.ts';
import { net } from './net.ts';
import { pxe } from './pxe.ts';
import { dns, ping, sntp } from './query.ts';
import { bootp, dhcp, tftp, tftpboot, tftpput } from './transfer.ts';

export const netCommands: CommandGroup = {
  title: 'Network',
  commands: [net, dhcp, bootp, ping, tftp, tftpboot, tftpput, dns, sntp, pxe],
};
