import { I2C_BUS, type I2cBus } from '../../../drivers/i2c/bus.ts';
import { MAX_OFFSET_LENGTH } from '../../../drivers/i2c/client.ts';
import type { Device } from '../../../drivers/model/driver.ts';
import { BoardError, ERRNO } from '../../../lib/errors.ts';
import { hex, upperHex } from '../../../lib/numbers.ts';
import { parseDecimal, parseHex } from '../../../lib/parse-number.ts';
import { type Command, defineCommand } from '../../shell/command.ts';
import { CHIP_SETTINGS, type ChipSettings, CURRENT_BUS, currentBus, reporting, settingsAt } from './target.ts';
import { TRANSFER_COMMANDS } from './transfers.ts';

const ADDRESSES = 0x80;
/** The number that U-Boot prints while no bus is chosen. */
const NO_BUS = -1;

/** The chips of the tree, and then the other addresses that commands have used. */
function describeBus(bus: Device<I2cBus>): string {
  const names = new Map(bus.children.map(({ node, name }) => [node.u32('reg') ?? 0, name]));
  const addresses = new Set([...names.keys(), ...bus.slots.get(CHIP_SETTINGS).keys()]);
  const lines = Array.from(addresses, (address) => {
    const { offsetLength, flags } = settingsAt(bus, address);
    const name = names.get(address) ?? `generic_${hex(address)}`;
    return `   ${hex(address, 2)}: ${name}, offset len ${hex(offsetLength)}, flags ${hex(flags)}\n`;
  });
  return `Bus ${bus.seq}:\t${bus.name}${bus.probed ? `  (active ${bus.seq})` : ''}\n${lines.join('')}`;
}

const bus = defineCommand({
  name: 'bus',
  summary: 'list the buses and their chips',
  usage: '[<bus>]',
  run({ devices, console }, [number]) {
    const chosen = devices.list(I2C_BUS).filter(({ seq }) => number === undefined || seq === parseDecimal(number));
    if (number !== undefined && !chosen[0]?.use()) {
      throw new BoardError(`Invalid bus ${parseDecimal(number)}: err=${-ERRNO.ENODEV}`, 'ENODEV');
    }
    console.print(chosen.map(describeBus).join(''));
  },
});

const dev = defineCommand({
  name: 'dev',
  summary: 'choose the bus that the other subcommands use, or name it',
  usage: '[<bus>]',
  run({ devices, console, slots }, [number]) {
    if (number === undefined) {
      if (slots.get(CURRENT_BUS) === undefined) console.println('No I2C bus selected');
      console.println(`Current bus is ${slots.get(CURRENT_BUS) ?? NO_BUS}`);
      return;
    }
    const seq = parseDecimal(number);
    console.println(`Setting bus to ${seq}`);
    if (!devices.find(I2C_BUS, seq)?.use()) {
      throw new BoardError(`Failure changing bus number (${-ERRNO.ENODEV})`, 'ENODEV');
    }
    slots.set(CURRENT_BUS, seq);
  },
});

const probe = defineCommand({
  name: 'probe',
  summary: 'list the addresses that answer; fails if none does',
  usage: '[<chip>]',
  run(firmware, args) {
    const bus = currentBus(firmware);
    const only = args.length === 1 ? parseHex(args[0] ?? '') : undefined;
    const candidates = Array.from({ length: ADDRESSES }, (_, address) => address);
    const found = candidates.filter((address) => (only ?? address) === address && bus.probe(address));
    const listed = found.map((address) => ` ${upperHex(address, 2)}`);
    firmware.console.println(`Valid chip addresses:${listed.join('')}`);
    return found.length ? 0 : 1;
  },
});

const speed = defineCommand({
  name: 'speed',
  summary: 'change how fast the bus is clocked, in hertz, or tell it',
  usage: '[<speed>]',
  run(firmware, [hertz]) {
    const bus = currentBus(firmware);
    if (hertz === undefined) {
      firmware.console.println(`Current bus speed=${bus.speed}`);
      return;
    }
    bus.speed = parseDecimal(hertz);
    firmware.console.println(`Setting bus speed to ${bus.speed} Hz`);
  },
});

function chipSetting(name: string, summary: string, setting: keyof ChipSettings, highest: number): Command {
  return defineCommand({
    name,
    summary,
    usage: '<chip> [<value>]',
    minArgs: 1,
    run(firmware, [chip = '', value]) {
      const settings = reporting(firmware, 'reading', () => settingsAt(currentBus(firmware).device, parseHex(chip)));
      if (value === undefined) {
        firmware.console.println(hex(settings[setting]));
        return;
      }
      if (parseHex(value) > highest) throw new BoardError(`Error reading the chip: ${-ERRNO.EINVAL}`);
      settings[setting] = parseHex(value);
    },
  });
}

export const i2c = defineCommand({
  name: 'i2c',
  summary: 'talk to the chips on an I2C bus',
  details: [
    'Choose a bus with i2c dev first. <chip> is an address on it.',
    '<offset> may end in .0 to .4: how many bytes it takes on the bus. That stays for the chip.',
  ].join('\n'),
  // As on a board, most subcommands ignore words that they do not need.
  maxArgs: 6,
  repeatable: true,
  subcommands: [
    bus,
    dev,
    probe,
    ...TRANSFER_COMMANDS,
    speed,
    chipSetting('olen', 'show or set how many bytes an offset takes', 'offsetLength', MAX_OFFSET_LENGTH),
    chipSetting('flags', "show or set a chip's flags: 2 reads and 4 writes one byte a transfer", 'flags', 0xffffffff),
  ],
});
