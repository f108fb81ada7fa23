import { CROS_EC, type CrosEc } from '../../../drivers/cros-ec/ec.ts';
import { FEATURE, IMAGE, REBOOT, REGION } from '../../../drivers/cros-ec/protocol.ts';
import { type ByteString, toHex } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import type { ByteRange } from '../../../state/store.ts';
import { type Command, defineCommand, type Outcome, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';

const REGIONS = new Map<string, number>([
  ['ro', REGION.RO],
  ['rw', REGION.RW],
]);
const REBOOTS = new Map<string, number>([
  ['ro', REBOOT.JUMP_RO],
  ['rw', REBOOT.JUMP_RW],
  ['cold', REBOOT.COLD],
  ['cancel', REBOOT.CANCEL],
]);

function onEc(
  command: Command,
  run: (ec: CrosEc, args: readonly ByteString[], firmware: Firmware) => Outcome,
): Command {
  return {
    ...command,
    run(firmware, args) {
      const [device] = firmware.devices.list(CROS_EC);
      if (device) return run(device.use(), args, firmware);
      throw new BoardError(
        command.name === 'init' ? 'Could not init cros_ec device (err -19)' : 'Cannot get cros-ec device (err=-19)',
        'ENODEV',
      );
    },
  };
}

function report(name: string, summary: string, lines: (ec: CrosEc) => string[]): Command {
  return onEc({ name, summary }, (ec, _, { console }) => {
    for (const line of lines(ec)) console.println(line);
  });
}

function onRegion(
  command: Command,
  run: (ec: CrosEc, region: ByteRange, args: readonly ByteString[], firmware: Firmware) => void,
): Command {
  return onEc({ usage: 'ro|rw', ...command }, (ec, args, firmware) => {
    const number = REGIONS.get(args[0] ?? '');
    if (number === undefined) return USAGE;
    run(ec, ec.region(number), args, firmware);
    return 0;
  });
}

function transfer(
  name: string,
  summary: string,
  move: (ec: CrosEc, offset: number, address: number, size: number, firmware: Firmware) => void,
): Command {
  return onRegion(
    { name, summary, usage: 'ro|rw <address> [<size>]', minArgs: 2 },
    (ec, region, [, address = '', sizeText], firmware) => {
      const size = sizeText === undefined ? region.length : parseHex(sizeText);
      if (size > region.length)
        throw new BoardError(`Size 0x${hex(size)} is larger than the region (0x${hex(region.length)})`);
      move(ec, region.offset, parseHex(address), size, firmware);
    },
  );
}

function requireHello(ec: CrosEc): void {
  if (!ec.answersHello()) throw new BoardError('The EC gave a wrong answer', 'EIO');
}

const subcommands = [
  onEc({ name: 'init', summary: 'greet the EC' }, requireHello),
  onEc({ name: 'test', summary: 'greet it, and say how that went' }, (ec, _, { console }) => {
    requireHello(ec);
    console.println('Test passed');
  }),
  report('id', 'show the version that is running', (ec) => {
    const { ro, rw, image } = ec.version();
    return [image === IMAGE.RW ? rw : ro];
  }),
  report('version', 'show the versions of both images', (ec) => {
    const { ro, rw, image } = ec.version();
    return [
      `RO version:    ${ro}`,
      `RW version:    ${rw}`,
      `Firmware copy: ${image === IMAGE.RW ? 'RW' : 'RO'}`,
      `Build info:    ${ec.buildInfo()}`,
    ];
  }),
  report('curimage', 'show which image is running: 1 for RO, 2 for RW', (ec) => [`${ec.version().image}`]),
  report('features', 'list what the EC can do', (ec) =>
    Object.entries(FEATURE).flatMap(([name, bit]) => (ec.features() & (1 << bit) ? [name] : [])),
  ),
  report('info', 'show the size of the key matrix', (ec) => {
    const { rows, columns } = ec.matrixSize();
    return [`rows     = ${rows}`, `cols     = ${columns}`];
  }),
  onEc(
    { name: 'reboot', summary: 'make the EC jump to an image', usage: [...REBOOTS.keys()].join('|') },
    (ec, [name = '']) => {
      const kind = REBOOTS.get(name);
      return kind === undefined ? USAGE : ec.reboot(kind);
    },
  ),
  report('flashinfo', "describe the EC's flash", (ec) => {
    const { size, writeBlock, eraseBlock } = ec.flashInfo();
    return [`Flash size:         ${size}`, `Write block size:   ${writeBlock}`, `Erase block size:   ${eraseBlock}`];
  }),
  onRegion(
    { name: 'regioninfo', summary: 'show where an image is' },
    (_, { offset, length }, [name = ''], { console }) =>
      console.println(`Region: ${name.toUpperCase()}\nOffset: ${hex(offset)}\nSize:   ${hex(length)}`),
  ),
  onRegion({ name: 'erase', summary: 'erase an image that is not running' }, (ec, region) => ec.erase(region)),
  transfer('read', 'copy an image to memory', (ec, offset, address, size, { ram }) =>
    ec.read(offset, ram.writable(address, size)),
  ),
  transfer('write', 'program an erased image from memory', (ec, offset, address, size, { ram }) =>
    ec.write(offset, ram.view(address, size)),
  ),
  onEc(
    { name: 'vbnvcontext', summary: 'show or set the 16 bytes of verified boot', usage: '[<hex>]' },
    (ec, [digits], { console }) => {
      if (digits === undefined) return console.println(`vbnv_block: ${toHex(ec.readContext())}`);
      if (!/^([\da-f]{2}){1,16}$/i.test(digits)) throw new BoardError('The context is up to 16 pairs of hex digits');
      ec.writeContext(Buffer.from(digits, 'hex'));
    },
  ),
];

export const crosec = defineCommand({
  name: 'crosec',
  summary: 'talk to a Chrome OS embedded controller',
  repeatable: true,
  exactSubcommands: true,
  subcommands,
});
