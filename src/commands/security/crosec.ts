import { CROS_EC, type CrosEc } from '../../../drivers/cros-ec/ec.ts';
import { FEATURE, IMAGE, REBOOT, REGION } from '../../../drivers/cros-ec/protocol.ts';
import { type ByteString, toHex } from '../../../lib/bytes.ts';
import { BoardError, ERRNO } from '../../../lib/errors.ts';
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

interface EcCommand extends Omit<Command, 'run'> {
  run(firmware: Firmware, ec: CrosEc, args: readonly ByteString[]): Outcome;
}

function onEc({ run, ...command }: EcCommand): Command {
  const noDevice =
    command.name === 'init'
      ? `Could not init cros_ec device (err ${-ERRNO.ENODEV})`
      : `Cannot get cros-ec device (err=${-ERRNO.ENODEV})`;
  return {
    ...command,
    run(firmware, args) {
      const [device] = firmware.devices.list(CROS_EC);
      if (!device) throw new BoardError(noDevice, 'ENODEV');
      return run(firmware, device.use(), args);
    },
  };
}

function report(name: string, summary: string, lines: (ec: CrosEc) => string[]): Command {
  return onEc({
    name,
    summary,
    run({ console }, ec) {
      for (const line of lines(ec)) console.println(line);
    },
  });
}

/** Undefined if no image has this name. */
function findRegion(ec: CrosEc, name: ByteString): ByteRange | undefined {
  const number = REGIONS.get(name);
  return number === undefined ? undefined : ec.region(number);
}

function transfer(name: 'read' | 'write', summary: string): Command {
  return onEc({
    name,
    summary,
    usage: 'ro|rw <address> [<size>]',
    minArgs: 2,
    run({ ram }, ec, [image = '', address = '', sizeText]) {
      const region = findRegion(ec, image);
      if (!region) return USAGE;
      const size = sizeText === undefined ? region.length : parseHex(sizeText);
      if (size > region.length) {
        throw new BoardError(`Size 0x${hex(size)} is larger than the region (0x${hex(region.length)})`);
      }
      if (name === 'read') ec.read(region.offset, ram.writable(parseHex(address), size));
      else ec.write(region.offset, ram.view(parseHex(address), size));
      return 0;
    },
  });
}

function requireHello(ec: CrosEc): void {
  if (!ec.answersHello()) throw new BoardError('The EC gave a wrong answer', 'EIO');
}

const subcommands = [
  onEc({ name: 'init', summary: 'greet the EC', run: (_, ec) => requireHello(ec) }),
  onEc({
    name: 'test',
    summary: 'greet it, and say how that went',
    run({ console }, ec) {
      requireHello(ec);
      console.println('Test passed');
    },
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
  onEc({
    name: 'reboot',
    summary: 'make the EC jump to an image',
    usage: [...REBOOTS.keys()].join('|'),
    run(_, ec, [name = '']) {
      const kind = REBOOTS.get(name);
      if (kind === undefined) return USAGE;
      ec.reboot(kind);
      return 0;
    },
  }),
  report('flashinfo', "describe the EC's flash", (ec) => {
    const { size, writeBlock, eraseBlock } = ec.flashInfo();
    return [`Flash size:         ${size}`, `Write block size:   ${writeBlock}`, `Erase block size:   ${eraseBlock}`];
  }),
  onEc({
    name: 'regioninfo',
    summary: 'show where an image is',
    usage: 'ro|rw',
    run({ console }, ec, [image = '']) {
      const region = findRegion(ec, image);
      if (!region) return USAGE;
      console.println(`Region: ${image.toUpperCase()}\nOffset: ${hex(region.offset)}\nSize:   ${hex(region.length)}`);
      return 0;
    },
  }),
  onEc({
    name: 'erase',
    summary: 'erase an image that is not running',
    usage: 'ro|rw',
    run(_, ec, [image = '']) {
      const region = findRegion(ec, image);
      if (!region) return USAGE;
      ec.erase(region);
      return 0;
    },
  }),
  transfer('read', 'copy an image to memory'),
  transfer('write', 'program an erased image from memory'),
  onEc({
    name: 'vbnvcontext',
    summary: 'show or set the 16 bytes of verified boot',
    usage: '[<hex>]',
    run({ console }, ec, [digits]) {
      if (digits === undefined) {
        console.println(`vbnv_block: ${toHex(ec.readContext())}`);
        return;
      }
      if (!/^([\da-f]{2}){1,16}$/i.test(digits)) throw new BoardError('The context is up to 16 pairs of hex digits');
      ec.writeContext(Buffer.from(digits, 'hex'));
    },
  }),
];

export const crosec = defineCommand({
  name: 'crosec',
  summary: 'talk to a Chrome OS embedded controller',
  repeatable: true,
  exactSubcommands: true,
  subcommands,
});
