import { EEPROM, type Eeprom } from '../../../drivers/eeprom/eeprom.ts';
import type { Device } from '../../../drivers/model/driver.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { hex, upperHex } from '../../../lib/numbers.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import { type Command, defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';

const addressOf = ({ node }: Device): number => node.u32('reg') ?? 0;

/** `words` are nothing, a name, a chip's address, or a bus and an address. */
function findEeprom({ devices }: Firmware, words: readonly ByteString[]): Device<Eeprom> {
  const [address, bus] = words.map((word) => parseStrict(word, 16) ?? Number.NaN).reverse();
  const matches = (device: Device): boolean =>
    (words.length === 1 && device.name === words[0]) ||
    ((address === undefined || address === addressOf(device)) && (bus === undefined || bus === device.parent?.seq));
  const device = devices.list(EEPROM).find(matches);
  if (device) return device;
  throw new BoardError(
    words.length ? `No EEPROM at ${words.join(' ')}; see eeprom list` : 'The board has no EEPROM',
    'ENODEV',
  );
}

function transfer(name: 'read' | 'write', summary: string): Command {
  return defineCommand({
    name,
    summary,
    usage: '[<name> | [<bus>] <chip>] <address> <offset> <count>',
    minArgs: 3,
    maxArgs: 5,
    run(firmware, args) {
      const { console, ram } = firmware;
      const [address, offset, count] = args.slice(-3).map((word) => parseStrict(word, 16));
      if (address === undefined || offset === undefined || count === undefined) return USAGE;
      const device = findEeprom(firmware, args.slice(0, -3));
      const chip = upperHex(addressOf(device));
      console.print(
        `\nEEPROM @0x${chip} ${name}: addr 0x${hex(address, 8)}  off 0x${hex(offset, 4)}  count ${count} ... `,
      );
      if (name === 'read') ram.write(address, device.use().read(offset, count));
      else device.use().write(offset, ram.view(address, count));
      console.println('done');
      return 0;
    },
  });
}

export const eeprom = defineCommand({
  name: 'eeprom',
  summary: 'read and write an I2C EEPROM',
  details: 'Without a name or a chip address, the first EEPROM is used.',
  exactSubcommands: true,
  subcommands: [
    {
      name: 'list',
      summary: 'list the EEPROMs',
      maxArgs: 0,
      run({ devices, console }) {
        for (const { name, driver } of devices.list(EEPROM)) console.println(`${name} (${driver.name})`);
      },
    },
    transfer('read', 'copy from the EEPROM to memory'),
    transfer('write', 'copy from memory to the EEPROM'),
  ],
});
