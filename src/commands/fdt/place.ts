import { explained } from '../../../dts/flat/error.ts';
import { attempt, BoardError, SilentFailure } from '../../../lib/errors.ts';
import { hex, upperHex } from '../../../lib/numbers.ts';
import { parseHex, scanNumber } from '../../../lib/parse-number.ts';
import { controlFdt, setControlFdt } from '../../boot/control-fdt.ts';
import { checkFdt, moveFdt, pointWorkingFdt, resizeFdt, setWorkingFdt, workingFdt } from '../../boot/working-fdt.ts';
import { defineCommand } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { letters } from '../../shell/flags.ts';
import { onWorkingTree } from './subcommand.ts';

export const addr = defineCommand({
  name: 'addr',
  stem: 'ad',
  summary: 'choose the working tree, or show its address',
  usage: '[-c] [-q] [<address> [<size>]]',
  details: '<size> lets the tree grow to that many bytes',
  flags: letters({ '-c': 'the control tree instead', '-q': 'print no messages' }),
  run(firmware, [addressText, size], { flags }) {
    const control = flags.has('-c');
    const quiet = flags.has('-q');
    if (addressText === undefined) return showAddress(firmware, control);

    const address = parseHex(addressText);
    const checked = attempt(() => checkFdt(firmware.ram, address));
    if (checked instanceof BoardError) {
      if (quiet) return 1;
      throw checked;
    }
    if (control) setControlFdt(firmware, address);
    else setWorkingFdt(firmware, address, { quiet });
    if (size === undefined) return 0;
    // A size that cannot be had is reported, but is no failure.
    const failure = attempt(() => grow(firmware, address, parseHex(size)));
    if (failure && !quiet) firmware.console.println(failure.message);
    return 0;
  },
});

function showAddress(firmware: Firmware, control: boolean): void {
  const address = control ? controlFdt(firmware) : workingFdt(firmware);
  if (address === undefined) throw new SilentFailure('no tree is chosen', 'ENOENT');
  checkFdt(firmware.ram, address);
  const shown = control ? address : (firmware.env.getHex('fdtaddr') ?? 0);
  firmware.console.println(`${control ? 'Control' : 'Working'} fdt: ${hex(shown, 8)}`);
}

function grow({ ram }: Firmware, address: number, size: number): void {
  const current = checkFdt(ram, address);
  if (size < current) throw new BoardError(`New length ${size} < existing length ${current}, ignoring`);
  explained('libfdt fdt_open_into(): ', () => moveFdt(ram, address, address, size));
}

export const move = defineCommand({
  name: 'move',
  stem: 'mo',
  summary: 'copy a tree, and make the copy the working tree',
  usage: '<from> <to> [<size>]',
  minArgs: 2,
  run(firmware, [source = '', destination = '', sizeText]) {
    const from = parseHex(source);
    const to = parseHex(destination);
    // As on a board, a failure leaves the source as the working tree, or none if the source is no tree.
    pointWorkingFdt(firmware, undefined);
    const current = checkFdt(firmware.ram, from);
    pointWorkingFdt(firmware, from);
    const size = sizeText === undefined ? current : parseHex(sizeText);
    if (size < current) {
      const wanted = upperHex(size);
      const existing = upperHex(current);
      throw new BoardError(`New length 0x${wanted} < existing length 0x${existing}, aborting.`);
    }
    explained('libfdt fdt_open_into(): ', () => moveFdt(firmware.ram, from, to, size));
    setWorkingFdt(firmware, to);
  },
});

export const resize = onWorkingTree({
  name: 'resize',
  stem: 're',
  summary: 'make room for edits: <extra> bytes, and then up to the next 4 KiB boundary',
  usage: '[<extra>]',
  run({ ram }, address, [extra = '0']) {
    resizeFdt(ram, address, Number(BigInt.asIntN(32, scanNumber(extra, 16).value)));
  },
});
