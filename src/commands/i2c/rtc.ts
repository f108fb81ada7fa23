import type { Device } from '../../../drivers/model/driver.ts';
import { RTC, type Rtc } from '../../../drivers/rtc/rtc.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError, ERRNO } from '../../../lib/errors.ts';
import { hexdump } from '../../../lib/hexdump.ts';
import { parseDecimal, parseHex } from '../../../lib/parse-number.ts';
import { defineSlot } from '../../../lib/slots.ts';
import { defineCommand } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';

const CURRENT_RTC = defineSlot(() => 0);

function findRtc({ devices, slots }: Firmware, seq = slots.get(CURRENT_RTC)): Device<Rtc> {
  const device = devices.find(RTC, seq);
  if (!device) throw new BoardError(`Cannot find RTC #${seq}: err=${-ERRNO.ENODEV}`, 'ENODEV');
  return device;
}

const describe = ({ seq, name }: Device): string => `RTC #${seq} - ${name}`;

function parseHexString(text: ByteString): Buffer {
  if (!/^([0-9a-f]{2})*$/i.test(text)) throw new BoardError('invalid hex string');
  return Buffer.from(text, 'hex');
}

export const rtc = defineCommand({
  name: 'rtc',
  summary: 'reach the registers and CMOS RAM of a real-time clock',
  exactSubcommands: true,
  subcommands: [
    {
      name: 'list',
      summary: 'list the clocks',
      run({ devices, console }) {
        console.println(devices.list(RTC).map(describe).join('\n') || 'No RTC devices available');
      },
    },
    {
      name: 'dev',
      summary: 'choose the clock that read and write use, or name it',
      usage: '[<number>]',
      maxArgs: 1,
      run(firmware, [number]) {
        const device = findRtc(firmware, number === undefined ? undefined : parseDecimal(number));
        firmware.slots.set(CURRENT_RTC, device.seq);
        firmware.console.println(describe(device));
      },
    },
    {
      name: 'read',
      summary: 'show registers, or copy them to memory',
      usage: '<register> <count> [<address>]',
      minArgs: 2,
      maxArgs: 3,
      run(firmware, [register = '', count = '', address]) {
        const bytes = findRtc(firmware).use().read(parseHex(register), parseHex(count));
        if (address === undefined) firmware.console.print(hexdump(parseHex(register), bytes));
        else firmware.ram.write(parseHex(address), bytes);
      },
    },
    {
      name: 'write',
      summary: 'set registers from pairs of hex digits, or from memory',
      usage: ['<register> <hex>', '<register> <count> <address>'],
      minArgs: 2,
      maxArgs: 3,
      run(firmware, [register = '', what = '', address]) {
        const data =
          address === undefined ? parseHexString(what) : firmware.ram.view(parseHex(address), parseHex(what));
        findRtc(firmware).use().write(parseHex(register), data);
      },
    },
  ],
});
