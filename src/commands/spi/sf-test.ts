import { isErased } from '../../../drivers/flash/cells.ts';
import { sameBytes } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { KiB } from '../../../lib/numbers.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import { readStore } from '../../../state/store.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import { tryOnDevice } from '../failure.ts';
import { selectedFlash } from './selected.ts';

function timeLine(index: number, stage: string, bytes: number, micros: number): string {
  // A tick is a millisecond.
  const ticks = Math.floor(micros / 1000);
  const kibPerSecond = Math.floor((bytes * 1000) / (ticks ? ticks * KiB : 1));
  const megabitsPerSecond = (kibPerSecond * 8) / 1000;
  return `${index} ${stage}: ${ticks} ticks, ${kibPerSecond} KiB/s ${megabitsPerSecond.toFixed(3)} Mbps\n`;
}

function expect(holds: boolean, message: string): void {
  if (!holds) throw new BoardError(message, 'EBADMSG');
}

export const test = defineCommand({
  name: 'test',
  summary: 'erase, check, write and read back a range, which destroys its contents',
  usage: '<offset> <length>',
  run(firmware, [offsetText = '', lengthText = '']) {
    const { console, clock, random } = firmware;
    const flash = selectedFlash(firmware).use();
    const offset = parseStrict(offsetText, 16);
    const length = parseStrict(lengthText, 16);
    if (offset === undefined || length === undefined) return USAGE;
    const pattern = random.bytes(Math.min(length, flash.size));
    const contents = (): Buffer => readStore(flash, offset, length);
    const stages = {
      Erase: () => flash.erase(offset, length),
      Check: () => expect(isErased(contents()), 'the range is not erased'),
      Write: () => flash.write(offset, pattern),
      Read: () => expect(sameBytes(contents(), pattern), 'the range does not hold what was written'),
    };
    console.println('SPI flash test:');
    let times = '';
    for (const [index, [stage, run]] of Object.entries(stages).entries()) {
      const start = clock.micros();
      const failure = tryOnDevice(firmware, 'test whole sectors that are not protected', run);
      if (failure) throw new BoardError(`${stage} failed (err = ${failure.errno})\nTest failed`);
      const line = timeLine(index, stage.toLowerCase(), length, clock.micros() - start);
      console.print(line);
      times += line;
    }
    console.print(`Test passed\n${times}`);
    return 0;
  },
});
