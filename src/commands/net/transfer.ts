import type { ByteString } from '../../../lib/bytes.ts';
import { parseHex, parseStrict } from '../../../lib/parse-number.ts';
import type { Download } from '../../net/netboot.ts';
import { defaultAddress } from '../../net/settings.ts';
import { type Command, defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';

const FILE = '[[<server>:]<file>]';

/** A lone argument is the address if all of it is a number, and else the file. */
function parseTarget(firmware: Firmware, [first, second]: readonly ByteString[]): Omit<Download, 'protocol'> {
  if (first !== undefined && (second !== undefined || parseStrict(first, 16) !== undefined)) {
    return { address: parseHex(first), name: second };
  }
  return { address: defaultAddress(firmware), name: first };
}

function loadCommand(name: string, protocol: Download['protocol'], summary: string, details: string): Command {
  return defineCommand({
    name,
    summary,
    usage: `[<address>] ${FILE}`,
    details: `${details}\nA load sets $filesize and $fileaddr, and with $autostart set to yes runs bootm.`,
    maxArgs: 2,
    repeatable: true,
    async run(firmware, args) {
      const { downloadAndAutostart } = await import('../../boot/autostart.ts');
      await downloadAndAutostart(firmware, { protocol, ...parseTarget(firmware, args) });
    },
  });
}

const LEASE_DETAILS = [
  'Sets $ipaddr, $netmask, $gatewayip, $serverip, $dnsip, $hostname, $rootpath and $bootfile from the answer.',
  'With $autoload set to no, nothing is loaded.',
].join('\n');

export const bootp = loadCommand('bootp', 'bootp', 'get an address by BOOTP, then load a file by TFTP', LEASE_DETAILS);

export const dhcp = loadCommand('dhcp', 'dhcp', 'get an address by DHCP, then load a file by TFTP', LEASE_DETAILS);

export const tftpboot = loadCommand(
  'tftpboot',
  'tftp',
  'load a file from a TFTP server into memory',
  'The defaults are $loadaddr, $serverip and $bootfile.',
);

/** Most boards are built without tftpput, so their scripts can shorten tftpboot to this. */
export const tftp = defineCommand({ ...tftpboot, name: 'tftp', summary: 'the same as tftpboot' });

export const tftpput = defineCommand({
  name: 'tftpput',
  summary: 'write memory to a file on a TFTP server',
  usage: `<address> <bytes> ${FILE}`,
  details: 'Numbers are hexadecimal. The defaults are $serverip and $bootfile.',
  minArgs: 2,
  maxArgs: 3,
  repeatable: true,
  async run(firmware, [addressText = '', sizeText = '', name]) {
    const address = parseStrict(addressText, 16);
    const size = parseStrict(sizeText, 16);
    if (address === undefined || size === undefined) {
      firmware.console.println('Invalid address/size');
      return USAGE;
    }
    const { upload } = await import('../../net/netboot.ts');
    await upload(firmware, name, { address, size });
    return 0;
  },
});
