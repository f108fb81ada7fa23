import { explained } from '../../../dts/flat/error.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseHex, scanNumber } from '../../../lib/parse-number.ts';
import { controlFdt, setControlFdt } from '../../boot/control-fdt.ts';
import { checkFdt, moveFdt, pointWorkingFdt, resizeFdt, setWorkingFdt, workingFdt } from '../../boot/working-fdt.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { onWorkingTree } from './subcommand.ts';

export const addr = defineCommand({
  name: 'addr',
  stem: 'ad',
  summary: 'choose the working tree, or show its address',
  usage: '[-c] [-q] [<address> [<size>]]',
  details: '<size> lets the tree grow to that many bytes\n-c  the control tree instead\n-q  print no messages',
  run(firmware, args) {
    const firstOperand = args.findIndex((arg) => !arg.startsWith('-'));
    const operands = firstOperand < 0 ? [] : args.slice(firstOperand);
    const flags = args.slice(0, args.length - operands.length).flatMap((arg) => [...arg.slice(1)]);
    if (flags.some((flag) => flag !== 'c' && flag !== 'q')) return USAGE;
    const [control, quiet] = [flags.includes('c'), flags.includes('q')];
    const [address, size] = operands;
    if (address === undefined) return showAddress(firmware, control);

    const problem = attempt(() => checkFdt(firmware.ram, parseHex(address)));
    if (problem instanceof BoardError) {
      if (quiet) return 1;
      throw problem;
    }
    if (control) setControlFdt(firmware, parseHex(address));
    else setWorkingFdt(firmware, parseHex(address), { quiet });
    // A size that cannot be had is reported, but is no failure.
    const refusal = size === undefined ? undefined : attempt(() => grow(firmware, parseHex(address), size));
    if (refusal && !quiet) firmware.console.println(refusal.message);
    return 0;
  },
});

function showAddress(firmware: Firmware, control: boolean): number {
  const address = control ? controlFdt(firmware) : workingFdt(firmware);
  if (address === undefined) return 1;
  checkFdt(firmware.ram, address);
  const shown = control ? address : (firmware.env.getHex('fdtaddr') ?? 0);
  firmware.console.println(`${control ? 'Control' : 'Working'} fdt: ${hex(shown, 8)}`);
  return 0;
}

function grow({ ram }: Firmware, address: number, sizeText: ByteString): void {
  const [size, current] = [parseHex(sizeText), checkFdt(ram, address)];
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
    const [from, to] = [parseHex(source), parseHex(destination)];
    // As on a board, a failure leaves the source as the working tree, or none if the source is no tree.
    pointWorkingFdt(firmware, undefined);
    const current = checkFdt(firmware.ram, from);
    pointWorkingFdt(firmware, from);
    const size = sizeText === undefined ? current : parseHex(sizeText);
    if (size < current) {
      const [wanted, existing] = [size, current].map((length) => hex(length).toUpperCase());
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
