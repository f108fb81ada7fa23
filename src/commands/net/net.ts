import { ETHERNET } from '../../../drivers/eth/index.ts';
import { formatMac } from '../../net/address.ts';
import { activeInterface, macOf } from '../../net/interfaces.ts';
import { defineCommand } from '../../shell/command.ts';

const list = defineCommand({
  name: 'list',
  summary: 'list the Ethernet devices and their addresses',
  maxArgs: 0,
  run(firmware) {
    const active = activeInterface(firmware);
    for (const device of firmware.devices.list(ETHERNET)) {
      const mac = formatMac(macOf(firmware, device));
      firmware.console.println(`eth${device.seq} : ${device.name} ${mac} ${device === active ? 'active' : ''}`);
    }
  },
});

export const net = defineCommand({
  name: 'net',
  summary: 'show the network devices',
  minArgs: 1,
  repeatable: true,
  subcommands: [list],
});
