import { LOADED } from '../../../drivers/loaded.ts';
import type { SpiFlash } from '../../../drivers/spi-nor/flash.ts';
import { BoardError, SilentFailure } from '../../../lib/errors.ts';
import { alignUp, hex } from '../../../lib/numbers.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import type { ByteRange } from '../../../state/store.ts';
import { type Command, defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { updateFlash } from '../../storage/mtd/nor-update.ts';
import { explainFailure, tryOnDevice } from '../failure.ts';
import { describeRange, shortened } from '../mtd/range.ts';
import { rangeFrom } from './range.ts';
import { positionOf, probe, selectedFlash } from './selected.ts';
import { test } from './sf-test.ts';

/** The least time that U-Boot's timer can show. */
const TICK_MICROS = 1000;
const CHECK_RANGE = 'check the offset and length against what sf probe prints';

/** Runs an operation, and prints U-Boot's line about it. Returns the command's status. */
function report(firmware: Firmware, verb: string, { offset, length }: ByteRange, operation: () => void): number {
  const failure = tryOnDevice(firmware, CHECK_RANGE, operation);
  const outcome = failure ? `ERROR ${failure.errno}` : 'OK';
  firmware.console.println(`SF: ${length} bytes @ 0x${hex(offset)} ${verb}: ${outcome}`);
  return failure ? 1 : 0;
}

function checkNotEmpty(firmware: Firmware, length: number): void {
  if (length > 0) return;
  const failure = new SilentFailure('sf refuses a length of 0');
  explainFailure(firmware, failure, 'check that the variable with the length is set');
  throw failure;
}

function checkUnlocked(flash: SpiFlash, { offset, length }: ByteRange): void {
  if (flash.isLocked(offset, length)) throw new BoardError('ERROR: flash area is locked', 'EPERM');
}

/** A subcommand that moves bytes between memory and the flash. */
function transfer(
  name: string,
  summary: string,
  move: (firmware: Firmware, flash: SpiFlash, address: number, range: ByteRange) => number,
): Command {
  return {
    name,
    summary,
    usage: '<address> <offset> [<length>]',
    run(firmware, [addressText = '', offsetText, lengthText]) {
      const flash = selectedFlash(firmware).use();
      const address = parseStrict(addressText, 16);
      if (address === undefined || offsetText === undefined) return USAGE;
      const range = shortened(rangeFrom(firmware, flash, offsetText), lengthText);
      checkNotEmpty(firmware, range.length);
      firmware.console.println(`device 0 ${describeRange(range, flash.size)}`);
      firmware.ram.check(address, range.length);
      return move(firmware, flash, address, range);
    },
  };
}

const read = transfer('read', 'copy from the flash to memory', (firmware, flash, address, range) =>
  report(firmware, 'Read', range, () => {
    const { offset, length } = range;
    flash.read(offset, firmware.ram.writable(address, length));
    const device = `sf ${positionOf(selectedFlash(firmware))}`;
    firmware.events.emit(LOADED, { address, length, source: { kind: 'flash', device, offset } });
  }),
);

const write = transfer('write', 'program the flash, which must be erased first', (firmware, flash, address, range) => {
  checkUnlocked(flash, range);
  return report(firmware, 'Written', range, () => flash.write(range.offset, firmware.ram.view(address, range.length)));
});

const update = transfer('update', 'erase and program the sectors that differ', (firmware, flash, address, range) => {
  const { console, clock, ram } = firmware;
  checkUnlocked(flash, range);
  const start = clock.micros();
  let skipped = 0;
  const failure = tryOnDevice(firmware, CHECK_RANGE, () => {
    skipped = updateFlash(flash, range.offset, ram.view(address, range.length));
  });
  if (failure) throw new BoardError('SPI flash failed in erase step');
  const seconds = Math.max(clock.micros() - start, TICK_MICROS) / 1e6;
  const speed = Math.floor(range.length / seconds);
  console.println(
    `${range.length - skipped} bytes written, ${skipped} bytes skipped in ${seconds.toFixed(3)}s, speed ${speed} B/s`,
  );
  return 0;
});

const erase = defineCommand({
  name: 'erase',
  summary: 'erase whole sectors',
  usage: '<offset> [+]<length>',
  details: 'With + the length is rounded up to a whole sector.',
  run(firmware, [offsetText = '', lengthText]) {
    const flash = selectedFlash(firmware).use();
    if (lengthText === undefined) return USAGE;
    const { offset } = rangeFrom(firmware, flash, offsetText);
    const given = parseStrict(lengthText.replace(/^\+/, ''), 16);
    if (given === undefined) return USAGE;
    const length = lengthText.startsWith('+') ? alignUp(given, flash.eraseSize) : given;
    checkNotEmpty(firmware, length);
    if (offset + length > flash.size) {
      throw new BoardError(`ERROR: attempting erase past flash size (0x${hex(flash.size)})`);
    }
    checkUnlocked(flash, { offset, length });
    return report(firmware, 'Erased', { offset, length }, () => flash.erase(offset, length));
  },
});

const protect = defineCommand({
  name: 'protect',
  summary: "set the chip's block protection",
  usage: 'lock|unlock <offset> <length>',
  details: 'Chips protect a power-of-two share at the top, and some at the bottom.',
  complete: () => ['lock', 'unlock'],
  run(firmware, args) {
    const flash = selectedFlash(firmware).use();
    const [action, offsetText = '', lengthText = ''] = args;
    if (args.length !== 3) return USAGE;
    const offset = parseStrict(offsetText, 16);
    const length = parseStrict(lengthText, 16);
    if (offset === undefined) throw new BoardError('start sector is not a valid number');
    if (length === undefined) throw new BoardError('len is not a valid number');
    if (action !== 'lock' && action !== 'unlock') return USAGE;
    const fix = 'give a power-of-two share of the chip that ends at its top';
    const failure = tryOnDevice(firmware, fix, () => flash[action](offset, length));
    return failure ? 1 : 0;
  },
});

export const sf = defineCommand({
  name: 'sf',
  summary: 'read, write and erase SPI flash',
  maxArgs: 4,
  repeatable: true,
  exactSubcommands: true,
  subcommands: [probe, read, write, erase, update, protect, test],
  run(firmware, args) {
    if (args.length > 0) selectedFlash(firmware);
    return USAGE;
  },
});
