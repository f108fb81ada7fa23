import { BLOCK_TRANSFER } from '../../drivers/block/block-device.ts';
import { describeI2cTransfer, I2C_TRANSFER } from '../../drivers/i2c/transfer.ts';
import { SPI_TRANSFER } from '../../drivers/spi/port.ts';
import type { ByteString } from '../../lib/bytes.ts';
import { type Events, WARNING } from '../../lib/events.ts';
import { hex } from '../../lib/numbers.ts';
import type { Assembly } from '../board/assembly.ts';
import { ENV_CHANGED } from '../env/environment.ts';
import { ENV_BAD_CRC } from '../env/persistence.ts';
import { explainBadCrc } from '../env/scan/bad-crc.ts';
import { COMMAND_ENDED, COMMAND_STARTED, type CommandEvent, SCRIPT_STARTED } from '../shell/events.ts';

type Say = (line: ByteString) => void;

const MAX_INDENT = 16;
/** A loop can warn of a new value in every turn. */
const MAX_WARNINGS = 1000;

const CHANNELS: Readonly<Record<string, (events: Events, say: Say) => void>> = {
  shell(events, say) {
    const place = ({ origin, line, callers }: CommandEvent): string =>
      `${'  '.repeat(Math.min(callers.length, MAX_INDENT))}${origin}:${line}:`;
    events.on(COMMAND_STARTED, (event) => say(`${place(event)} ${event.words.map(quote).join(' ')}`));
    events.on(COMMAND_ENDED, (event) => {
      if (event.status !== 0) say(`${place(event)} ${event.words[0]} -> status ${event.status}`);
    });
  },
  spi(events, say) {
    events.on(SPI_TRANSFER, ({ bus, chipSelect, summary }) => say(`${bus}:${chipSelect} ${summary}`));
  },
  i2c(events, say) {
    events.on(I2C_TRANSFER, (transfer) => say(describeI2cTransfer(transfer)));
  },
  blk(events, say) {
    events.on(BLOCK_TRANSFER, ({ device, operation, block, count }) => {
      const range = operation === 'flush' ? '' : ` block 0x${hex(block)}, count 0x${hex(count)}`;
      say(`${device.name} ${operation}${range}`);
    });
  },
  env(events, say) {
    // The first load creates every variable, which says nothing.
    let loaded = false;
    events.on(SCRIPT_STARTED, () => {
      loaded = true;
    });
    events.on(ENV_CHANGED, ({ name, value, previous }) => {
      if (!loaded && previous === undefined) return;
      const change = value === undefined ? `${name} deleted` : `${name}=${quote(value)}`;
      say(previous === undefined ? change : `${change} (was ${quote(previous)})`);
    });
  },
};

export const TRACE_CHANNELS = Object.keys(CHANNELS);

/** Has a line said for each event of these channels, such as `[spi] 0:0 WREN`. */
export function trace(board: Assembly, channels: readonly string[], say: Say): void {
  for (const name of new Set(channels)) CHANNELS[name]?.(board.firmware.events, (line) => say(`[${name}] ${line}`));
}

/** Has each trap explained once, with the script line that stepped in it. */
export function warn(board: Assembly, say: Say): void {
  board.firmware.events.on(ENV_BAD_CRC, (config) => explainBadCrc(board.firmware, config));
  const seen = new Set<string>();
  board.firmware.events.on(WARNING, ({ rule, message, fix }) => {
    const [here] = board.firmware.shell.position();
    const line = `${here ? `${here.origin}:${here.line}: ` : ''}warning: ${message} [${rule}]`;
    if (seen.has(line) || seen.size >= MAX_WARNINGS) return;
    seen.add(line);
    say(`${line}\n  fix: ${fix}`);
    if (seen.size === MAX_WARNINGS) say(`warning: that makes ${MAX_WARNINGS}; no more are shown`);
  });
}

/** Shows where a word begins and ends, and what a terminal would hide. */
function quote(word: ByteString): ByteString {
  const escapes: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
  const visible = word.replace(/[\0-\x1f\x7f]/g, (char) => escapes[char] ?? `\\x${hex(char.charCodeAt(0), 2)}`);
  return word === '' || /[\0- \x7f]/.test(word) ? `'${visible}'` : visible;
}
