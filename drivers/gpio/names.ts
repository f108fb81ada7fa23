import type { ByteString } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { parseStrict } from '../../lib/parse-number.ts';
import type { Hardware } from '../model/driver.ts';
import { allPins, bankName, type Level, type Pin } from './bank.ts';
import { BUTTON, LED, Line, labelOf, lineOf } from './lines.ts';

type Board = Pick<Hardware, 'devices'>;

/** A pin as the `gpio` command takes it: a number, a bank and a line, its owner, or one of `gpio-line-names`. */
export function findPin(board: Board, name: ByteString): Pin | undefined {
  const pins = allPins(board);
  if (/^\d/.test(name)) return pins[parseStrict(name, 10) ?? -1];
  return pins.find(({ bank, line, registers }) => {
    const prefix = bankName(bank).toLowerCase();
    if (name.toLowerCase().startsWith(prefix) && parseStrict(name.slice(prefix.length), 10) === line) return true;
    return name !== '' && (registers.owner === name || bank.node.strings('gpio-line-names')[line] === name);
  });
}

/** From outside the board, a button or an LED can also be named by its label. Then 1 is pressed, or lit. */
export function requireLine(board: Board, name: ByteString): Line {
  const { devices } = board;
  const labelled = [...devices.list(BUTTON), ...devices.list(LED)].find((device) => labelOf(device) === name);
  const pin = findPin(board, name);
  const line = (labelled && lineOf(devices, labelled.node)) ?? (pin && new Line(pin, 0));
  if (line) return line;
  throw new BoardError(`this board has no GPIO line or button called '${name}'`, 'ENODEV');
}

/** Undefined lets the line go. */
export function driveLine(line: Line, value: Level | undefined): void {
  if (value !== undefined && value !== 0 && value !== 1) throw new BoardError(`a GPIO line is 0 or 1, not ${value}`);
  line.pin.drive(value === undefined ? undefined : line.levelFor(value === 1));
}
