import { allPins, bankName, GPIO, type Pin, pinsOf } from '../../../drivers/gpio/bank.ts';
import { findPin } from '../../../drivers/gpio/names.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError, ERRNO } from '../../../lib/errors.ts';
import { parseDecimal } from '../../../lib/parse-number.ts';
import { type Command, defineCommand } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { wordAt } from '../../shell/flags.ts';

const completePin = (firmware: Firmware): ByteString[] => allPins(firmware).map(({ name }) => name);

/** Changes a pin, and reports and returns its level. */
function operate(firmware: Firmware, name: ByteString, change: (pin: Pin) => void): number {
  const pin = findPin(firmware, name);
  if (!pin) throw new BoardError(`GPIO: '${name}' not found\nCommand 'gpio' failed: Error ${-ERRNO.EINVAL}`);
  change(pin);
  const number = allPins(firmware).findIndex(({ bank, line }) => bank === pin.bank && line === pin.line);
  firmware.console.println(`gpio: pin ${name} (gpio ${number}) value is ${pin.level}`);
  return pin.level;
}

const makeInput = (pin: Pin): void => pin.configure({ output: false });
const ONE_PIN = { usage: '<pin>', minArgs: 1, complete: completePin };

function output(name: string, summary: string, high: (pin: Pin) => boolean): Command {
  return {
    name,
    summary,
    stem: name.charAt(0),
    ...ONE_PIN,
    run(firmware, [pinName = '']) {
      operate(firmware, pinName, (pin) => pin.configure({ output: true, latch: high(pin) ? 1 : 0 }));
    },
  };
}

function describe({ name, level, registers: { output, owner } }: Pin): string {
  return `${name}: ${output ? 'output' : 'input'}: ${level} ${owner ? `[x] ${owner}` : '[ ]'}`;
}

const status = defineCommand({
  name: 'status',
  stem: 'st',
  summary: 'show the pins that drivers have claimed, or those of one bank',
  usage: '[-a] [<bank> | <pin>]',
  flags: wordAt(0, { '-a': 'the unclaimed ones too' }),
  run({ devices, console }, [wanted], { flags }) {
    const all = flags.has('-a');
    for (const bank of devices.list(GPIO)) {
      const name = bankName(bank);
      if (wanted !== undefined && !wanted.startsWith(name)) continue;
      const line = wanted?.slice(name.length);
      const pins = pinsOf(bank).filter((pin) => (line ? pin.line === parseDecimal(line) : all || pin.registers.owner));
      if (line && pins.length === 0) console.println(`Error ${-ERRNO.EINVAL}`);
      if (name && pins.length) console.println(`Bank ${name}:`);
      for (const pin of pins) console.println(describe(pin));
    }
  },
});

export const gpio = defineCommand({
  name: 'gpio',
  summary: 'read and drive GPIO pins',
  details: 'A pin is a bank and a line (a5), a number, or a name from gpio-line-names.',
  maxArgs: 3,
  exactSubcommands: true,
  subcommands: [
    status,
    {
      name: 'input',
      stem: 'i',
      summary: 'make it an input; the status is its level',
      ...ONE_PIN,
      run: (firmware, [pin = '']) => operate(firmware, pin, makeInput),
    },
    output('set', 'put out 1', () => true),
    output('clear', 'put out 0', () => false),
    output('toggle', 'put out the other level', ({ level }) => level === 0),
    {
      name: 'read',
      stem: 're',
      summary: 'make it an input, and set a variable to its level',
      usage: '<variable> <pin>',
      minArgs: 2,
      run(firmware, [variable = '', pin = '']) {
        const level = operate(firmware, pin, makeInput);
        firmware.env.set(variable, String(level));
      },
    },
  ],
});
