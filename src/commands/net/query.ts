import { RTC } from '../../../drivers/rtc/rtc.ts';
import { toCalendar } from '../../../lib/calendar.ts';
import { BoardError } from '../../../lib/errors.ts';
import { formatIp, parseIp } from '../../net/address.ts';
import { signedSetting } from '../../net/settings.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';

const LONGEST_NAME = 254;

export const ping = defineCommand({
  name: 'ping',
  summary: 'check that a host answers',
  usage: '<ip>',
  minArgs: 1,
  maxArgs: 1,
  repeatable: true,
  async run(firmware, [host = '']) {
    const ip = parseIp(host);
    if (ip === 0) return USAGE;
    const { ping } = await import('../../net/clients/queries.ts');
    await ping(firmware, ip, host);
    firmware.console.println(`host ${host} is alive`);
    return 0;
  },
});

export const dns = defineCommand({
  name: 'dns',
  summary: 'ask the server at $dnsip for the address of a name',
  usage: '<name> [<variable>]',
  details: 'A name that the server does not know is no failure, and leaves the variable as it was.',
  minArgs: 1,
  maxArgs: 2,
  repeatable: true,
  async run(firmware, [name = '', variable]) {
    if (name.length > LONGEST_NAME) throw new BoardError('dns error: hostname too long');
    const { lookUp } = await import('../../net/clients/queries.ts');
    const ip = await lookUp(firmware, name);
    if (ip === undefined) {
      firmware.console.println('DNS: host not found');
      return;
    }
    firmware.console.println(formatIp(ip));
    if (variable) firmware.env.set(variable, formatIp(ip));
  },
});

export const sntp = defineCommand({
  name: 'sntp',
  summary: 'set the real-time clock from a time server',
  usage: '[<ip>]',
  details: 'The default server is $ntpserverip. $timeoffset is added to its time, in seconds.',
  maxArgs: 1,
  repeatable: true,
  async run(firmware, [given]) {
    const server = parseIp(given ?? firmware.env.get('ntpserverip'));
    if (server === 0) throw new BoardError(given === undefined ? 'ntpserverip not set' : 'Bad NTP server IP address');
    const { askTime } = await import('../../net/clients/queries.ts');
    const seconds = await askTime(firmware, server);
    // As on a board, the offset wraps at 32 bits.
    const offset = signedSetting(firmware, 'timeoffset', 0) | 0;
    const time = toCalendar(seconds + offset);
    firmware.devices.list(RTC)[0]?.use().setTime(time);
    const two = (value: number, pad = '0'): string => String(value).padStart(2, pad);
    const date = `${time.year}-${two(time.month)}-${two(time.day)}`;
    firmware.console.println(`Date: ${date} Time: ${two(time.hour, ' ')}:${two(time.minute)}:${two(time.second)}`);
  },
});
